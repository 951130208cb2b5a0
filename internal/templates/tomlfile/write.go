package tomlfile

import (
	"fmt"
	"slices"
	"strings"
)

// Write returns the text of a file that Parse reads back as root. Tables at the top become
// sections, except those named in inline, and all that they hold is written one key a line.
func Write(root *Value, inline ...string) string {
	return write(root, inline, func(*Value) string { return "" })
}

// write is Write, with the lines that above returns before each entry and each header.
func write(root *Value, inline []string, above func(*Value) string) string {
	var head, sections strings.Builder
	for _, v := range root.Items {
		switch {
		case v.Kind == Table && !slices.Contains(inline, v.Key):
			writeSection(&sections, "["+writeKey(v.Key)+"]", v, above)
		case v.Kind == Array && len(v.Items) > 0 && !slices.ContainsFunc(v.Items, func(item *Value) bool { return item.Kind != Table }):
			for _, table := range v.Items {
				writeSection(&sections, "[["+writeKey(v.Key)+"]]", table, above)
			}
		default:
			head.WriteString(above(v) + writePair(v) + "\n")
		}
	}
	return head.String() + sections.String()
}

func writeSection(b *strings.Builder, header string, table *Value, above func(*Value) string) {
	b.WriteString("\n" + above(table) + header + "\n")
	for _, v := range table.Items {
		b.WriteString(above(v) + writePair(v) + "\n")
	}
}

func writePair(v *Value) string { return writeKey(v.Key) + " = " + writeValue(v) }

func writeKey(key string) string {
	if key == "" || strings.Trim(key, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-") != "" {
		return Quote(key)
	}
	return key
}

func writeValue(v *Value) string {
	parts := make([]string, len(v.Items))
	switch v.Kind {
	case String:
		return Quote(v.Text)
	case Array:
		for i, item := range v.Items {
			parts[i] = writeValue(item)
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case Table:
		for i, item := range v.Items {
			parts[i] = writePair(item)
		}
		return "{ " + strings.Join(parts, ", ") + " }"
	}
	return v.Text
}

// Quote returns text as a TOML string.
func Quote(text string) string {
	var b strings.Builder
	b.WriteByte('"')
	for _, c := range text {
		switch {
		case c == '"' || c == '\\':
			b.WriteString(`\` + string(c))
		case c == '\n':
			b.WriteString(`\n`)
		case c < ' ' || c == 0x7f:
			fmt.Fprintf(&b, `\u%04x`, c)
		default:
			b.WriteRune(c)
		}
	}
	return b.String() + `"`
}
