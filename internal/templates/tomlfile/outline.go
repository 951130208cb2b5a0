package tomlfile

import (
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/lang"
)

// outliner finds what the TOML decoder does not report: the order and the line of every
// value. It runs first, to refuse nesting that would exhaust the decoder, and so gets through
// any text; its tree means something only if the decoder then accepts that text.
type outliner struct {
	text    string
	at      int
	line    int
	tooDeep int // the line at which nesting passed the limit
	tables  map[slot]*Value
}

type slot struct {
	parent *Value
	key    string
}

// outline returns the tree of a text, with scalars as they are spelled and of no Kind.
func outline(name, text string) (*Value, error) {
	o := &outliner{text: text, line: 1, tables: map[slot]*Value{}}
	root := &Value{Kind: Table, Line: 1}
	for current := root; o.more(); {
		if o.take("[") {
			current = o.header(root)
		} else {
			o.pair(current, 0)
		}
	}
	if o.tooDeep > 0 {
		return nil, At(name, o.tooDeep, lang.M("tomlfile.too-deep", maxDepth))
	}
	return root, nil
}

// more skips blanks and comments, and reports whether anything is left.
func (o *outliner) more() bool {
	for o.at < len(o.text) && o.tooDeep == 0 {
		switch o.text[o.at] {
		case '\n':
			o.line++
			o.at++
		case ' ', '\t':
			o.at++
		case '#':
			o.until("\n")
		default:
			return true
		}
	}
	return false
}

func (o *outliner) take(prefix string) bool {
	found := strings.HasPrefix(o.text[o.at:], prefix)
	if found {
		o.at += len(prefix)
	}
	return found
}

// until takes one byte, and then all those before the next of stops.
func (o *outliner) until(stops string) string {
	start := o.at
	for o.at++; o.at < len(o.text) && strings.IndexByte(stops, o.text[o.at]) < 0; {
		o.at++
	}
	return o.text[start:o.at]
}

// header = "[" key "]" | "[[" key "]]"
func (o *outliner) header(root *Value) *Value {
	repeated := o.take("[")
	parent, key := o.key(root, 0)
	o.take("]")
	if !repeated {
		return o.child(parent, key, Table)
	}
	o.take("]")
	array, table := o.child(parent, key, Array), &Value{Kind: Table, Key: key, Line: o.line}
	array.Items = append(array.Items, table)
	return table
}

// pair = key "=" value
func (o *outliner) pair(table *Value, depth int) {
	parent, key := o.key(table, depth)
	if o.take("=") && o.more() {
		parent.Items = append(parent.Items, o.value(key, depth))
	}
}

// key = name { "." name }
func (o *outliner) key(parent *Value, depth int) (*Value, string) {
	for ; o.more() && o.within(depth); depth++ {
		var name string
		if quote := o.text[o.at]; quote == '"' || quote == '\'' {
			name = o.quoted()
			if unquoted, err := strconv.Unquote(name); err == nil && quote == '"' {
				name = unquoted
			} else if len(name) > 1 {
				name = name[1 : len(name)-1]
			}
		} else {
			name = o.until(" \t\n.=]#")
		}
		if !o.more() || !o.take(".") {
			return parent, name
		}
		parent = o.child(parent, name, Table)
		if parent.Kind == Array && len(parent.Items) > 0 {
			parent = parent.Items[len(parent.Items)-1]
		}
	}
	return parent, ""
}

func (o *outliner) within(depth int) bool {
	if depth > maxDepth {
		o.tooDeep = o.line
	}
	return depth <= maxDepth
}

func (o *outliner) child(parent *Value, key string, kind Kind) *Value {
	v := o.tables[slot{parent, key}]
	if v == nil {
		v = &Value{Kind: kind, Key: key, Line: o.line}
		o.tables[slot{parent, key}] = v
		parent.Items = append(parent.Items, v)
	}
	return v
}

// value = array | "{" { pair [ "," ] } "}" | quoted | word
func (o *outliner) value(key string, depth int) *Value {
	v := &Value{Key: key, Line: o.line}
	switch first := o.text[o.at]; {
	case !o.within(depth):
	case o.take("["):
		o.array(v, depth)
	case o.take("{"):
		for v.Kind = Table; o.more() && !o.take("}"); {
			if !o.take(",") {
				o.pair(v, depth+1)
			}
		}
	case first == '"' || first == '\'':
		o.quoted()
	default:
		v.Text = strings.TrimSpace(o.until(",[]{}#\n"))
	}
	return v
}

// array = "[" { value [ "," ] } "]"
func (o *outliner) array(v *Value, depth int) {
	var tight, spaced bool
	for v.Kind = Array; o.more() && !o.take("]"); {
		switch {
		case !o.take(","):
			v.Items = append(v.Items, o.value(v.Key, depth+1))
		case o.at < len(o.text) && isDigit(o.text[o.at]) && isDigit(o.text[o.at-2]):
			tight = true
		case o.take(" "):
			spaced = true
		}
	}
	v.DecimalCommas = tight && spaced
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// quoted takes a string of any of the four styles, and returns it with its quotes.
func (o *outliner) quoted() string {
	start, quote := o.at, o.text[o.at:o.at+1]
	closer := strings.Repeat(quote, 3)
	if !o.take(closer) {
		closer = quote
		o.at++
	}
	for o.at < len(o.text) && !o.take(closer) && (closer != quote || o.text[o.at] != '\n') {
		if o.text[o.at] == '\\' && quote == `"` && o.at+1 < len(o.text) {
			o.at++
		}
		o.at++
	}
	for closer != quote && o.take(quote) {
	}
	o.line += strings.Count(o.text[start:o.at], "\n")
	return o.text[start:o.at]
}
