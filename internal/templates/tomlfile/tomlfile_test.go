package tomlfile

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/gusset/gusset/internal/lang"
)

const sample = `title = "Nœud # [1]" # a comment with "quotes" and [brackets]
text = """
two
lines"""
[nodes]
z = [0, 1_000]
"a b" = [
  'L',   # first
  2.50,
]
[[loads]]
at.x = { deep = [{ yes = true }] }
[[loads]]
when = 2027-01-12 09:00:00
`

func TestOrderAndLines(t *testing.T) {
	root, err := Parse("f", []byte(sample))
	if err != nil {
		t.Fatal(err)
	}
	nodes, loads := root.Get("nodes").Items, root.Get("loads").Items
	for _, c := range []struct {
		got  *Value
		want Value
	}{
		{root.Items[0], Value{Kind: String, Key: "title", Line: 1, Text: "Nœud # [1]"}},
		{root.Items[1], Value{Kind: String, Key: "text", Line: 2, Text: "two\nlines"}},
		{nodes[0].Items[1], Value{Kind: Number, Key: "z", Line: 6, Text: "1000"}},
		{nodes[1].Items[0], Value{Kind: String, Key: "a b", Line: 8, Text: "L"}},
		{nodes[1].Items[1], Value{Kind: Number, Key: "a b", Line: 9, Text: "2.50"}},
		{loads[0].Get("at").Get("x").Get("deep").Items[0].Get("yes"), Value{Kind: Bool, Key: "yes", Line: 12, Text: "true"}},
		{loads[1].Get("when"), Value{Kind: Date, Key: "when", Line: 14, Text: "2027-01-12 09:00:00"}},
	} {
		if g, w := c.got, c.want; g.Kind != w.Kind || g.Key != w.Key || g.Line != w.Line || g.Text != w.Text {
			t.Errorf("got %+v, want %+v", *g, w)
		}
	}
}

func TestEncodingsReadAlike(t *testing.T) {
	plain, _ := Parse("f", []byte(sample))
	for name, e := range map[string]encoding.Encoding{
		"UTF-8 with a mark": unicode.UTF8BOM, "Windows-1252": charmap.Windows1252,
		"UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16 unmarked": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
	} {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			src, _ := e.NewEncoder().String(strings.ReplaceAll(sample, "\n", end))
			root, err := Parse("f", []byte(src))
			if err != nil || Write(root) != Write(plain) || root.Get("loads").Line != 11 {
				t.Errorf("%s with %q: %v", name, end, err)
			}
		}
	}
}

func TestMixedEncodings(t *testing.T) {
	for src, want := range map[string]string{"déjà \xe9té": "déjà été", "\xab\xa0cr\xe9\xe9\xa0\xbb": "«\u00a0créé\u00a0»"} {
		if root, err := Parse("f", []byte(`a = "`+src+`"`)); err != nil || root.Get("a").Text != want {
			t.Errorf("%q was not read as %q: %v", src, want, err)
		}
	}
}

func TestSyntaxFaults(t *testing.T) {
	for line, want := range map[string]string{
		`title = “Truss”`:                     "curly quotes",
		`title = "Truss”`:                     "curly quotes",
		`L = 2,5`:                             "decimal comma",
		`L = { from = 1, step = 0,5 }`:        "decimal comma",
		`L = 2 m`:                             "go in quotes",
		`kind = truss`:                        "go in quotes",
		`2 = [L, 0]`:                          "go in quotes",
		`mirror = True`:                       "true or false",
		"L\u00a0= 2":                          "non-breaking",
		`fy = −2`:                             "minus sign",
		`text = "$\alpha$"`:                   "single quotes",
		`title = "Truss`:                      "closing quote",
		"a = \"\xd4\xe5\xf0\xec\xe0\"":        "save the file as UTF-8",
		"```toml":                             "remove this line",
		`format = 2`:                          "already defined",
		`α = 2`:                               "goes in quotes",
		`a = ` + strings.Repeat("[", 100_000): "nested",
		strings.Repeat("a.", 100_000) + "a=1": "nested",
	} {
		_, err := Parse("f.toml", []byte("format = 1\n\n"+line+"\nlast = 1\n"))
		if err == nil || !strings.HasPrefix(err.Error(), "f.toml:3: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s gave %v, want %q on line 3", line, err, want)
		}
	}
	for src, want := range map[string]string{"PK\x03\x04\x00\x00": "not a plain text", strings.Repeat("#", MaxSize+1): "larger than"} {
		if _, err := Parse("f", []byte(src)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestReader(t *testing.T) {
	root, _ := Parse("f", []byte(`titel = 1
share = "2,5 %"
text = "$\theta$	and $\frac{a}{b}$"
count = 2.5
odd = [1,5, 2,5]
even = [1,5,2]`))
	r := &Reader{File: "f"}
	r.Table(root, "title", "share", "text", "count", "odd", "even")
	if got := r.Percent(root.Get("share")); got != 0.025 {
		t.Errorf("share is %g", got)
	}
	if got := r.Text(root.Get("text")).En; got != "$\\theta$\tand $\\frac{a}{b}$" {
		t.Errorf("text is %q", got)
	}
	if !root.Get("odd").DecimalCommas || root.Get("even").DecimalCommas {
		t.Error("decimal commas are not told from tight spacing")
	}
	r.Int(root.Get("count"), 1, 9)
	want := "f:1: unknown key \"titel\"; did you mean \"title\"?\nf:4: \"count\" must be a whole number from 1 to 9"
	if got := lang.Explain(r.Err(), lang.English); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func FuzzWriteReadsBack(f *testing.F) {
	f.Add(sample)
	f.Fuzz(func(t *testing.T, src string) {
		root, err := Parse("f", []byte(src))
		if err != nil {
			return
		}
		text := Write(root)
		again, err := Parse("f", []byte(text))
		if err != nil && !strings.Contains(err.Error(), "nested") || err == nil && Write(again) != Decode([]byte(text)) {
			t.Fatalf("%v\n%s", err, text)
		}
	})
}
