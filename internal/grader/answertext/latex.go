package answertext

import (
	"strings"
	"unicode/utf8"
)

// commands gives the plain text of the LaTeX commands that take no argument.
var commands = map[string]string{
	"cdot": "·", "times": "·", "div": "/", "ast": "*", "approx": "=", "simeq": "=", "sim": "=", "Rightarrow": "=", "implies": "=",
	"pm": "±", "mp": "±", "circ": "°", "degree": "°", "top": "T", "intercal": "T", "prime": "'", "ell": "l", "%": "%",
	"uparrow": "↑", "downarrow": "↓", "leftarrow": "←", "rightarrow": "→", "to": "=",
	",": " ", ";": " ", ":": " ", " ": " ", "quad": " ", "qquad": " ", "!": "", `\`: ";", "cr": ";", "_": "_",
	"{": "[", "}": "]", "lbrace": "[", "rbrace": "]", "lbrack": "[", "rbrack": "]", "langle": "[", "rangle": "]",
	"vert": "|", "lvert": "|", "rvert": "|", "(": "", ")": "", "[": "", "]": "",
	"displaystyle": "", "textstyle": "", "rm": "", "bf": "", "big": "", "Big": "", "bigl": "", "bigr": "", "Bigl": "", "Bigr": "",
	// The units of siunitx.
	"micro": "u", "milli": "m", "centi": "c", "deca": "da", "kilo": "k", "mega": "M", "giga": "G", "per": "/", "squared": "^2", "cubed": "^3",
	"metre": "m", "meter": "m", "newton": "N", "pascal": "Pa", "joule": "J", "second": "s", "gram": "g", "kilogram": "kg", "percent": "%",
	"varphi": "φ", "vartheta": "θ", "varepsilon": "ε",
}

// fromLaTeX turns LaTeX into plain text. Braces that are no command's argument are brackets.
func fromLaTeX(text string) string {
	r := latexReader{rest: text}
	var b strings.Builder
	for r.rest != "" {
		b.WriteString(r.item())
	}
	return b.String()
}

type latexReader struct{ rest string }

// item reads a character, a group, or a command with its arguments.
func (r *latexReader) item() string {
	c := r.rest[:1]
	switch {
	case strings.HasPrefix(r.rest, "{,}"), strings.HasPrefix(r.rest, "{.}"):
		c, r.rest = r.rest[1:2], r.rest[3:]
		return c
	case c == "{":
		inner, closed := r.group()
		if !closed {
			return "[" + inner
		} else if strings.Trim(inner, "·+-/= ") == "" {
			return inner // braces round a sign only set its spacing
		}
		return "[" + inner + "]"
	}
	r.rest = r.rest[1:]
	switch {
	case c == "$":
		return ""
	case c == `\`:
		return r.command()
	case c == "_" && strings.HasPrefix(r.rest, "{"):
		return "_" + strings.NewReplacer(" ", "", ",", "").Replace(r.argument()) + tight
	case c == "^" && (strings.HasPrefix(r.rest, "{") || strings.HasPrefix(r.rest, `\`)):
		exponent := r.argument()
		if exponent == "°" {
			return exponent
		} else if exponent == "T" || isInteger(strings.TrimPrefix(exponent, "-")) {
			return "^" + exponent + tight
		}
		return "^(" + exponent + ")"
	}
	return c
}

func (r *latexReader) group() (inner string, closed bool) {
	var b strings.Builder
	for r.rest = r.rest[1:]; r.rest != "" && r.rest[0] != '}'; {
		b.WriteString(r.item())
	}
	r.rest, closed = strings.CutPrefix(r.rest, "}")
	return b.String(), closed
}

func (r *latexReader) argument() string {
	r.rest = strings.TrimLeft(r.rest, " ")
	if r.rest == "" {
		return ""
	}
	if c, size := utf8.DecodeRuneInString(r.rest); size > 1 {
		r.rest = r.rest[size:]
		return string(c)
	} else if c != '{' {
		return r.item()
	}
	inner, closed := r.group()
	if !closed {
		return "(" + inner
	}
	return inner
}

func (r *latexReader) command() string {
	end := strings.IndexFunc(r.rest+" ", func(c rune) bool { return !('a' <= c|0x20 && c|0x20 <= 'z') })
	name := r.rest[:min(max(end, 1), len(r.rest))]
	r.rest = r.rest[len(name):]
	if plain, ok := commands[name]; ok {
		return plain
	}
	if letter, ok := greek[name]; ok {
		r.rest = strings.TrimPrefix(r.rest, " ")
		return letter
	}
	switch name {
	case "frac", "dfrac", "tfrac", "cfrac":
		return "((" + r.argument() + ")/(" + r.argument() + "))"
	case "sqrt":
		if rest, ok := strings.CutPrefix(r.rest, "["); ok {
			var index string
			index, r.rest, _ = strings.Cut(rest, "]")
			return "(" + r.argument() + ")^(1/(" + index + "))"
		}
		return "√(" + r.argument() + ")"
	case "text", "textrm", "textbf", "textit", "mathrm", "mathbf", "mathit", "mathsf", "mbox", "operatorname",
		"boldsymbol", "boxed", "vec", "underline", "num", "si", "unit":
		return r.argument()
	case "SI", "qty":
		return r.argument() + " " + r.argument()
	case "left", "right":
		r.rest = strings.TrimPrefix(r.rest, ".")
		return ""
	case "begin", "end":
		return r.environment(name == "begin")
	}
	return tight + name + tight // a function, or else a word that will be reported as unknown
}

func (r *latexReader) environment(begins bool) string {
	name := r.argument()
	switch {
	case !strings.HasSuffix(name, "matrix") && name != "array":
		return ""
	case !begins:
		return "]"
	case name == "array":
		r.argument()
	}
	return "["
}
