package site

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"fmt"
	"html/template"
	"io/fs"
	"math"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode"
	"unicode/utf8"

	"codeberg.org/go-fonts/dejavu/dejavumathtexgyre"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/page"
)

var (
	//go:embed templates
	templates embed.FS
	//go:embed static
	static embed.FS
)

// asset is a file that is the same for everyone.
type asset struct {
	kind    string
	content []byte
	version func() string
	gzipped func() []byte
}

func newAsset(kind string, content []byte) asset {
	version := func() string {
		sum := sha256.Sum256(content)
		return hex.EncodeToString(sum[:4])
	}
	return asset{kind, content, sync.OnceValue(version), sync.OnceValue(func() []byte { return compressed(content) })}
}

// assets holds them by their address under /static/. The style sheets are served as one. The modules
// import each other by name, so their version is in their folder: js/VERSION/NAME.js.
var assets = sync.OnceValue(func() map[string]asset {
	const script = "text/javascript; charset=utf-8"
	all := map[string]asset{
		"site.css": newAsset("text/css; charset=utf-8", append([]byte(page.Stylesheet), joined("static/site.css", "static/css/*.css")...)),
		"site.js":  newAsset(script, joined("static/site.js")),
		"icon.svg": newAsset("image/svg+xml", joined("static/icon.svg")),
		"math.ttf": newAsset("font/ttf", dejavumathtexgyre.TTF), // fetched only by devices with no font for mathematics
	}
	for _, file := range matching("static/js/*.js", "static/js/*/*.js") {
		all[moduleFolder()+strings.TrimPrefix(file, "static/js/")] = newAsset(script, joined(file))
	}
	return all
})

var moduleFolder = sync.OnceValue(func() string {
	return "js/" + newAsset("", joined("static/js/*.js", "static/js/*/*.js")).version() + "/"
})

// matching lists the embedded files of some patterns, without the tests.
func matching(patterns ...string) (files []string) {
	for _, pattern := range patterns {
		found, _ := fs.Glob(static, pattern) // the patterns are well formed
		files = append(files, found...)
	}
	return slices.DeleteFunc(files, func(file string) bool { return strings.HasSuffix(file, ".test.js") })
}

// joined returns the embedded files of some patterns, one after the other.
func joined(patterns ...string) (content []byte) {
	for _, file := range matching(patterns...) {
		text, _ := static.ReadFile(file) // it has just been listed
		content = append(content, text...)
	}
	return content
}

func (v *visit) asset() error {
	a, known := assets()[v.r.PathValue("name")]
	if !known {
		return errNotFound
	}
	v.w.Header().Set("Cache-Control", "public, max-age=31536000, immutable")
	if !v.acceptsGzip() {
		return v.write(a.kind, a.content)
	}
	v.w.Header().Set("Content-Encoding", "gzip")
	return v.write(a.kind, a.gzipped())
}

var compressors = sync.Pool{New: func() any {
	w, _ := gzip.NewWriterLevel(nil, gzip.BestSpeed)
	return w
}}

func compressed(content []byte) []byte {
	var out bytes.Buffer
	w := compressors.Get().(*gzip.Writer)
	defer compressors.Put(w)
	w.Reset(&out)
	_, _ = w.Write(content) // a buffer takes everything
	_ = w.Close()
	return out.Bytes()
}

// parsePages returns the templates in each language, for a site under a path.
func parsePages(root string) map[lang.Language]*template.Template {
	pages := map[lang.Language]*template.Template{}
	for _, l := range []lang.Language{lang.English, lang.French} {
		pages[l] = template.Must(template.New("").Funcs(template.FuncMap{
			"t":        func(key string, args ...any) template.HTML { return inline(lang.M(key, args...), l) },
			"word":     func(arg any) template.HTML { return inline(arg, l) },
			"plain":    func(arg any) string { return lang.Word(arg, l).String() },
			"blocks":   func(blocks []page.Block) template.HTML { return template.HTML(page.HTML(blocks, l)) },
			"number":   func(x float64) string { return l.Number(hundredths(x)) },
			"when":     func(t time.Time) string { return when(t).In(l) },
			"sentence": sentence,
			"root":     func() string { return root },
			"asset":    func(name string) string { return root + "/static/" + name + "?v=" + assets()[name].version() },
			"module":   func(name string) string { return root + "/static/" + moduleFolder() + name + ".js" },
			"next":     func(i int) int { return i + 1 },
			"part":     func(f frame, item any) nested { return nested{f, item} },
		}).ParseFS(templates, "templates/*.html"))
	}
	return pages
}

// nested gives a part of a page both its item and the page's frame.
type nested struct {
	Frame frame
	Item  any
}

// inline renders anything that a message can take. Package page escapes all text.
func inline(arg any, l lang.Language) template.HTML {
	return template.HTML(page.InlineHTML(lang.Word(arg, l), l))
}

func hundredths(x float64) float64 { return math.Round(100*x) / 100 }

// when words a time in its own zone.
func when(t time.Time) lang.Msg {
	return lang.M("site.when", t.Day(), lang.M(fmt.Sprint("site.month_", int(t.Month()))), t.Year(), t.Format("15:04"), t.Format("MST"))
}

// sentence gives a capital to a message that was worded to follow a colon, unless it starts with a
// file's name.
func sentence(text string) string {
	word, _, _ := strings.Cut(text, " ")
	first, size := utf8.DecodeRuneInString(text)
	if text == "" || strings.ContainsAny(word, `./\`) {
		return text
	}
	return string(unicode.ToUpper(first)) + text[size:]
}
