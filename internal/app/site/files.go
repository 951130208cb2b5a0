package site

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/lang"
)

// rawAnswers is the table of all that was handed in, which "gusset grade" reads.
const rawAnswers = "handed-in.csv"

// file is something that the teacher can download. A name that ends in .zip stands for a subfolder.
type file struct {
	Name  string
	About lang.Msg
}

var (
	issuedFiles = []file{
		{exam.SheetsFile, lang.M("teacher.file_sheets")},
		{exam.SheetsDir + ".zip", lang.M("teacher.file_each_sheet")},
		{exam.CodesFile, lang.M("teacher.file_codes")},
		{exam.CorrectionsFile, lang.M("teacher.file_corrections")},
		{exam.CorrectionsDir + ".zip", lang.M("teacher.file_each_correction")},
		{exam.KeyFile, lang.M("teacher.file_key")},
		{exam.AnswersXLSX, lang.M("teacher.file_blank")},
	}
	gradedFiles = []file{
		{exam.GradesXLSX, lang.M("teacher.file_grades")},
		{exam.GradesCSV, lang.M("teacher.file_grades_csv")},
		{exam.MoodleFile, lang.M("teacher.file_moodle")},
		{exam.ReportFile, lang.M("teacher.file_report")},
		{exam.MarkedDir + ".zip", lang.M("teacher.file_marked")},
		{rawAnswers, lang.M("teacher.file_raw")},
		{exam.AdjustmentsFile, lang.M("teacher.file_adjustments")},
	}
)

func (v *visit) filesPage(c *class) error {
	v.here = c.Exam.Path() + "/files"
	return v.render("files", lang.M("teacher.files"), struct {
		*class
		Issued, Graded []file
	}{c, issuedFiles, gradedFiles})
}

// download sends one of the listed files, after bringing it up to date.
func (v *visit) download(c *class) (err error) {
	h, name := c.Exam, v.r.PathValue("file")
	entry, isFolder := strings.CutSuffix(name, ".zip")
	path, isIt := filepath.Join(h.Dir, entry), func(f file) bool { return f.Name == name }
	switch {
	case name == rawAnswers:
		var text bytes.Buffer
		if err := h.AnswerTable(c.work.Answers).CSV(&text); err != nil {
			return err
		}
		v.name(name)
		return v.send("text/csv; charset=utf-8", text.Bytes())
	case slices.ContainsFunc(gradedFiles, isIt):
		err = v.grade(h)
	case !slices.ContainsFunc(issuedFiles, isIt):
		return errNotFound
	case revisionOf(path) == revision{}: // the exam was issued without its PDFs
		_, err = v.reissue(h, exam.Order{})
	}
	if err != nil {
		return err
	}
	f, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return refusal{http.StatusNotFound, lang.M("teacher.nothing_marked")}
	} else if err != nil {
		return err
	}
	defer f.Close()
	if !isFolder {
		v.name(name)
		http.ServeContent(v.w, v.r, name, v.now, f)
		return nil
	}
	names, err := f.Readdirnames(0)
	if err != nil {
		return err
	}
	paths := map[string]string{}
	for _, name := range names {
		paths[entry+"/"+name] = filepath.Join(path, name)
	}
	return v.zip(name, paths)
}

// zip sends files, given by their names in the archive. A fault on the way cuts the connection, so
// that the browser does not keep part of an archive.
func (v *visit) zip(name string, paths map[string]string) error {
	v.name(name)
	v.w.Header().Set("Content-Type", "application/zip")
	if err := writeZip(v.w, paths, v.now); err != nil {
		v.log.Print(err)
		panic(http.ErrAbortHandler)
	}
	return nil
}

func writeZip(to io.Writer, paths map[string]string, now time.Time) error {
	archive := zip.NewWriter(to)
	add := func(name string) error {
		f, err := os.Open(paths[name])
		if err != nil {
			return err
		}
		defer f.Close()
		w, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: now})
		if err == nil {
			_, err = io.Copy(w, f)
		}
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(paths)) {
		if err := add(name); err != nil {
			return err
		}
	}
	return archive.Close()
}

// uploads returns the files of one field of the form.
func (v *visit) uploads(field string) ([]table.File, error) {
	if v.r.MultipartForm == nil {
		return nil, nil
	}
	var files []table.File
	for _, header := range v.r.MultipartForm.File[field] {
		f, err := header.Open()
		if err != nil {
			return nil, err
		}
		data, err := io.ReadAll(f)
		f.Close()
		if err != nil {
			return nil, err
		}
		files = append(files, table.File{Name: header.Filename, Data: data})
	}
	return files, nil
}

// classList reads the form's class list, which is a file or else pasted text.
func (v *visit) classList() ([]table.Student, []lang.Msg, error) {
	files, err := v.uploads("roster")
	if err != nil {
		return nil, nil, err
	}
	if pasted := v.field("pasted"); pasted != "" {
		files = append(files, table.File{Name: v.say(lang.M("teacher.pasted_name")), Data: []byte(pasted + "\n")})
	}
	if files == nil {
		return nil, nil, lang.M("teacher.no_class")
	}
	return table.ReadClass(files[0], v.readingOptions())
}

func (v *visit) readingOptions() table.Options {
	return table.Options{IDColumn: v.field("id_column"), Encoding: v.field("encoding"), Sheet: v.field("sheet"), Separator: v.field("separator")}
}
