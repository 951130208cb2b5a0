package typeset

import "sync"

// class is the part that an item plays in a formula, which settles the space around it.
type class uint8

const (
	ordinary class = iota
	function
	binary
	relation
	opening
	closing
	punctuation
)

// symbol is a command that stands for one character.
type symbol struct {
	command string
	char    rune
	class   class
}

// symbols lists the preferred command of a character first.
var symbols = []symbol{
	{"alpha", 'α', ordinary}, {"beta", 'β', ordinary}, {"gamma", 'γ', ordinary}, {"delta", 'δ', ordinary},
	{"varepsilon", 'ε', ordinary}, {"epsilon", 'ε', ordinary}, {"zeta", 'ζ', ordinary}, {"eta", 'η', ordinary},
	{"theta", 'θ', ordinary}, {"vartheta", 'ϑ', ordinary}, {"iota", 'ι', ordinary}, {"kappa", 'κ', ordinary},
	{"lambda", 'λ', ordinary}, {"mu", 'μ', ordinary}, {"nu", 'ν', ordinary},
	{"xi", 'ξ', ordinary}, {"pi", 'π', ordinary}, {"rho", 'ρ', ordinary}, {"varrho", 'ρ', ordinary},
	{"sigma", 'σ', ordinary}, {"tau", 'τ', ordinary}, {"upsilon", 'υ', ordinary}, {"phi", 'ϕ', ordinary},
	{"varphi", 'φ', ordinary}, {"chi", 'χ', ordinary}, {"psi", 'ψ', ordinary}, {"omega", 'ω', ordinary},
	{"Gamma", 'Γ', ordinary}, {"Delta", 'Δ', ordinary}, {"Theta", 'Θ', ordinary}, {"Lambda", 'Λ', ordinary},
	{"Xi", 'Ξ', ordinary}, {"Pi", 'Π', ordinary}, {"Sigma", 'Σ', ordinary}, {"Upsilon", 'Υ', ordinary},
	{"Phi", 'Φ', ordinary}, {"Psi", 'Ψ', ordinary}, {"Omega", 'Ω', ordinary}, {"ell", 'ℓ', ordinary},

	{"partial", '∂', ordinary}, {"infty", '∞', ordinary}, {"nabla", '∇', ordinary}, {"angle", '∠', ordinary},
	{"dots", '…', ordinary}, {"ldots", '…', ordinary}, {"cdots", '⋯', ordinary}, {"vdots", '⋮', ordinary},
	{"ddots", '⋱', ordinary}, {"prime", '′', ordinary}, {"checkmark", '✓', ordinary}, {"emptyset", '∅', ordinary},
	{"top", '⊤', ordinary}, {"backslash", '\\', ordinary}, {"vert", '|', ordinary}, {"Vert", '‖', ordinary},
	{"%", '%', ordinary}, {"$", '$', ordinary}, {"#", '#', ordinary}, {"&", '&', ordinary}, {"_", '_', ordinary},
	{"|", '‖', ordinary}, {"{", '{', opening}, {"}", '}', closing}, {"lbrace", '{', opening}, {"rbrace", '}', closing},
	{"lvert", '|', opening}, {"rvert", '|', closing}, {"langle", '⟨', opening}, {"rangle", '⟩', closing},

	{"cdot", '·', binary}, {"times", '×', binary}, {"pm", '±', binary}, {"mp", '∓', binary},
	{"div", '÷', binary}, {"circ", '∘', binary}, {"ast", '∗', binary}, {"wedge", '∧', binary},

	{"approx", '≈', relation}, {"le", '≤', relation}, {"leq", '≤', relation}, {"ge", '≥', relation},
	{"geq", '≥', relation}, {"ne", '≠', relation}, {"neq", '≠', relation}, {"equiv", '≡', relation},
	{"simeq", '≃', relation}, {"sim", '∼', relation}, {"ll", '≪', relation}, {"gg", '≫', relation},
	{"propto", '∝', relation}, {"in", '∈', relation}, {"perp", '⊥', relation}, {"parallel", '∥', relation},
	{"to", '→', relation}, {"rightarrow", '→', relation}, {"leftarrow", '←', relation},
	{"uparrow", '↑', relation}, {"downarrow", '↓', relation}, {"Rightarrow", '⇒', relation},
	{"implies", '⇒', relation}, {"Leftrightarrow", '⇔', relation}, {"iff", '⇔', relation},

	{"sum", '∑', function}, {"prod", '∏', function}, {"int", '∫', function},
}

type symbolIndex struct {
	byCommand map[string]symbol
	byChar    map[rune]symbol
}

var indexed = sync.OnceValue(func() symbolIndex {
	index := symbolIndex{map[string]symbol{}, map[rune]symbol{}}
	for _, s := range symbols {
		index.byCommand[s.command] = s
		if _, seen := index.byChar[s.char]; !seen {
			index.byChar[s.char] = s
		}
	}
	index.byChar['\u00b5'] = index.byCommand["mu"] // the micro sign
	return index
})

func classOf(r rune) class {
	switch r {
	case '+', '−':
		return binary
	case '=', '<', '>', ':':
		return relation
	case '(', '[':
		return opening
	case ')', ']', '!':
		return closing
	case ',', ';':
		return punctuation
	}
	return indexed().byChar[r].class
}

var functionNames = []string{
	"sin", "cos", "tan", "cot", "arcsin", "arccos", "arctan", "sinh", "cosh", "tanh",
	"ln", "log", "exp", "max", "min", "det", "lim",
}

// spaceWidth returns the width of a spacing command in eighteenths of an em, or 0.
func spaceWidth(command string) int {
	switch command {
	case "!":
		return -3
	case ",":
		return 3
	case ":":
		return 4
	case ";", " ":
		return 5
	case "quad":
		return quad
	case "qquad":
		return 2 * quad
	}
	return 0
}

const quad = 18

// accentMarks returns the spacing and the combining character of an accent command.
func accentMarks(command string) (spacing, combining string) {
	switch command {
	case "dot":
		return "˙", "\u0307"
	case "ddot":
		return "¨", "\u0308"
	case "hat", "widehat":
		return "ˆ", "\u0302"
	case "tilde":
		return "˜", "\u0303"
	case "bar", "overline":
		return "¯", "\u0304"
	case "vec":
		return "→", "\u20d7"
	}
	return "", ""
}

// environmentFences returns the delimiters of an environment, "" standing for none.
func environmentFences(name string) (left, right string, known bool) {
	switch name {
	case "matrix":
		return "", "", true
	case "bmatrix":
		return "[", "]", true
	case "Bmatrix":
		return "{", "}", true
	case "pmatrix":
		return "(", ")", true
	case "vmatrix":
		return "|", "|", true
	case "cases":
		return "{", "", true
	}
	return "", "", false
}
