package table

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
)

// mostNotes bounds the notes of one kind, which the wrong file would give for each of its rows.
const mostNotes = 200

// Notes gathers remarks on files: the first ones of each kind, and a count of the rest.
type Notes struct {
	kept   []lang.Msg
	counts map[string]int // by key
}

// Add counts a note, and keeps it if it is among the first of its kind.
func (n *Notes) Add(note lang.Msg) {
	if n.counts == nil {
		n.counts = map[string]int{}
	}
	n.counts[note.Key]++
	if n.counts[note.Key] <= mostNotes {
		n.kept = append(n.kept, note)
	}
}

// List returns the notes that were kept, then one for each kind that had more.
func (n *Notes) List() []lang.Msg {
	list, told := slices.Clone(n.kept), map[string]bool{}
	for _, note := range n.kept {
		if more := n.counts[note.Key] - mostNotes; more > 0 && !told[note.Key] {
			list, told[note.Key] = append(list, lang.M("table.more-notes", more, note)), true
		}
	}
	return list
}
