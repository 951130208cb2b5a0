package lang

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/base/sigfig"
)

// Math is mathematics in the TeX subset that package typeset reads. Its numbers have a
// decimal point; whoever displays them uses the reader's decimal mark.
type Math string

// List is an argument worded as "a, b and c".
type List []any

// ListOf returns its items as a List.
func ListOf[T any](items []T) List {
	list := make(List, len(items))
	for i, item := range items {
		list[i] = item
	}
	return list
}

// Span is a run of literal text, or of mathematics.
type Span struct {
	Text       string
	Math, Bold bool
}

// Rich is a line of text and mathematics.
type Rich []Span

// Plain returns s as literal text.
func Plain(s string) Rich { return Rich{{Text: s}} }

// Rich returns m as a line of its own.
func (m Math) Rich() Rich { return Rich{{Text: string(m), Math: true}} }

// String joins the spans, leaving mathematics as its source.
func (r Rich) String() string {
	var b strings.Builder
	for _, s := range r {
		b.WriteString(s.Text)
	}
	return b.String()
}

// Number writes x with at most six significant digits and the decimal mark of l.
func (l Language) Number(x float64) string {
	text := strconv.FormatFloat(sigfig.Round(x, 6), 'g', -1, 64)
	if l == French {
		return strings.Replace(text, ".", ",", 1)
	}
	return text
}

// expand reads the markup of an entry and puts its arguments in. A $ or ** with no
// partner is literal.
func expand(entry string, args []any, l Language) Rich {
	var out Rich
	var run strings.Builder
	var math, bold bool
	flush := func() {
		if run.Len() > 0 {
			out = append(out, Span{run.String(), math, bold})
			run.Reset()
		}
	}
	for i := 0; i < len(entry); i++ {
		c, rest := entry[i], entry[i+1:]
		switch {
		case c == '\\' && !math && strings.HasPrefix(rest, "$"):
			run.WriteByte('$')
			i++
		case c == '$' && (math || opensMath(rest)):
			flush()
			math = !math
		case c == '*' && !math && strings.HasPrefix(rest, "*") && (bold || strings.Contains(rest[1:], "**")):
			flush()
			bold = !bold
			i++
		case c == '%' && rest != "" && rest[0] > '0' && int(rest[0]-'0') <= min(len(args), 9):
			i++
			if math {
				run.WriteString(Word(args[rest[0]-'1'], English).String())
				continue
			}
			for _, s := range Word(args[rest[0]-'1'], l) {
				if !s.Math && !s.Bold {
					run.WriteString(s.Text)
					continue
				}
				flush()
				out = append(out, Span{s.Text, s.Math, s.Bold || bold})
			}
		default:
			run.WriteByte(c)
		}
	}
	flush()
	return out
}

// opensMath reports whether a $ followed by rest starts mathematics, which prices such as
// "$5 or $6" do not: neither dollar may have a space on its inner side.
func opensMath(rest string) bool {
	end := strings.IndexByte(rest, '$')
	return end > 0 && rest[0] != ' ' && rest[end-1] != ' '
}

// Word words one argument of a Msg.
func Word(arg any, l Language) Rich {
	switch a := arg.(type) {
	case string:
		return Plain(a)
	case float64:
		return Plain(l.Number(a))
	case Math:
		return a.Rich()
	case Rich:
		return a
	case Text:
		return a.Rich(l)
	case Msg:
		return a.Rich(l)
	case error:
		return Plain(Explain(a, l))
	case List:
		var out Rich
		for i, item := range a {
			if i > 0 && i == len(a)-1 {
				out = append(out, M("lang.and").Rich(l)...)
			} else if i > 0 {
				out = append(out, Span{Text: ", "})
			}
			out = append(out, Word(item, l)...)
		}
		return out
	}
	return Plain(fmt.Sprint(arg))
}
