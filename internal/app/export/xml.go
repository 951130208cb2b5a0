package export

import (
	"bytes"
	"encoding/xml"
	"strings"
)

// element is an XML element that holds either text or other elements.
type element struct {
	name       string
	attributes []string // names and values in turn
	text       string
	markup     bool // the text is HTML, and reads better as CDATA
	children   []*element
}

func tag(name string, attributes ...string) *element {
	return &element{name: name, attributes: attributes}
}

// with adds the children that are not nil.
func (e *element) with(children ...*element) *element {
	for _, child := range children {
		if child != nil {
			e.children = append(e.children, child)
		}
	}
	return e
}

func (e *element) saying(text string) *element {
	e.text = text
	return e
}

func (e *element) showing(html string) *element {
	e.markup = true
	return e.saying(html)
}

func (e *element) document() []byte {
	b := bytes.NewBufferString(xml.Header)
	e.write(b, "")
	return b.Bytes()
}

func (e *element) write(b *bytes.Buffer, indent string) {
	escape := func(text string) { _ = xml.EscapeText(b, []byte(text)) } // a buffer takes any write
	b.WriteString(indent + "<" + e.name)
	for i := 0; i < len(e.attributes); i += 2 {
		b.WriteString(" " + e.attributes[i] + `="`)
		escape(e.attributes[i+1])
		b.WriteByte('"')
	}
	b.WriteByte('>')
	switch {
	case e.children != nil:
		b.WriteByte('\n')
		for _, child := range e.children {
			child.write(b, indent+" ")
		}
		b.WriteString(indent)
	case e.markup:
		b.WriteString("<![CDATA[" + strings.ReplaceAll(e.text, "]]>", "]]]]><![CDATA[>") + "]]>")
	default:
		escape(e.text)
	}
	b.WriteString("</" + e.name + ">\n")
}
