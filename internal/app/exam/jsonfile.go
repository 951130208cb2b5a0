package exam

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"os"

	"github.com/gusset/gusset/internal/lang"
)

// maxStoredSize bounds the lock and marks files, far above those of the largest class.
const maxStoredSize = 256 << 20

// readStored reads a file that Gusset wrote. Its error is fs.ErrNotExist if there is none.
func readStored(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	if info, err := f.Stat(); err == nil && info.Size() > maxStoredSize {
		return nil, lang.M("exam.too_large", path, maxStoredSize>>20)
	}
	return io.ReadAll(io.LimitReader(f, maxStoredSize))
}

// decodeStored decodes a stored file of at most that format. Its error is a lang.Msg for a newer
// format, and otherwise a cause for the caller to word.
func decodeStored(name string, data []byte, newest int, into any, format *int) error {
	err := json.Unmarshal(bytes.TrimPrefix(data, []byte("\uFEFF")), into)
	switch {
	case *format > newest: // decoding goes on past a field whose type has changed
		return lang.M("exam.newer_format", name, *format, newest)
	case err == nil && *format < 1:
		return errors.New("format")
	}
	return err
}

// writeArray writes a field of a JSON object that holds a list, with one item on each line, so
// that a large list is neither held in memory nor spread over millions of lines.
func writeArray[T any](w *bufio.Writer, name string, items []T, value func(T) any) error {
	var line bytes.Buffer
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	w.WriteString(`  "` + name + `": [`)
	for i, item := range items {
		line.Reset()
		if err := encoder.Encode(value(item)); err != nil {
			return err
		}
		if i > 0 {
			w.WriteByte(',')
		}
		w.WriteString("\n    ")
		w.Write(bytes.TrimSuffix(line.Bytes(), []byte("\n")))
	}
	if len(items) > 0 {
		w.WriteString("\n  ")
	}
	return w.WriteByte(']')
}

// writeStored writes a stored file: the fields of head, then its students.
func writeStored[T any](w io.Writer, head any, students []T) error {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(head); err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	out.Write(bytes.TrimSuffix(text.Bytes(), []byte("\n}\n")))
	out.WriteString(",\n")
	if err := writeArray(out, "students", students, func(s T) any { return s }); err != nil {
		return err
	}
	out.WriteString("\n}\n")
	return out.Flush()
}
