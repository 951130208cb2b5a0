// Package practice is the drill that the site and the terminal share: families by topic, a
// variant for each seed, hints a step at a time, and progress that suggests what to try next.
//
// An attempt's score is the best share of the points that it earned unaided: a question stops counting
// once its whole working, or the correction, has been shown. A family is solved from a score of 80 %.
package practice

import (
	"cmp"
	"crypto/rand"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/figure"
	"github.com/gusset/gusset/internal/render/sheet"
	"github.com/gusset/gusset/internal/render/typeset"
	"github.com/gusset/gusset/internal/templates/spec"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

// Family is a family to practise on. It is prepared when first drawn, and is safe for concurrent use.
type Family struct {
	spec.Heading
	ID     string
	Source string // the file's text

	blueprint func() string
	read      func() (*spec.Family, error)
	generator func() (*variant.Generator, error)
	drawn     memo.Cache[string, drawn] // by seed
	restorer  variant.Restorer
}

type drawn struct {
	variant.Stored
	err error
}

// Minutes estimates how long the family's exercise takes.
func (f *Family) Minutes() (float64, error) {
	family, err := f.read()
	if err != nil {
		return 0, err
	}
	return variant.FamilyMinutes(family)
}

// NewFamily reads a family's heading. The name serves in messages.
func NewFamily(id, name string, src []byte) (*Family, error) {
	heading, err := spec.ReadHeading(name, src)
	if err != nil {
		return nil, err
	}
	f := &Family{Heading: heading, ID: id, Source: tomlfile.Decode(src)}
	f.drawn.Budget, f.drawn.Weigh = 500, func(string, drawn) int { return 1 }
	f.blueprint = sync.OnceValue(func() string { return Blueprint(f.Source) })
	f.read = sync.OnceValues(func() (*spec.Family, error) { return variant.ReadFamily(name, src) })
	f.generator = sync.OnceValues(func() (*variant.Generator, error) {
		family, err := f.read()
		if err != nil {
			return nil, err
		}
		return variant.NewGenerator(family, 0)
	})
	return f, nil
}

// Check reads the whole file, and returns its faults.
func (f *Family) Check() error {
	_, err := f.read()
	return err
}

// Name returns the title as plain text, or the id if there is none.
func (f *Family) Name(l lang.Language) string {
	return cmp.Or(typeset.UnicodeRich(f.Title.Rich(l), l), f.ID)
}

// NewSeed returns a short seed that nobody chose.
func NewSeed() string { return strings.ToLower(rand.Text()[:8]) }

// Draw returns the drill of a seed, on the variant that "gusset draw" gives for it.
func (f *Family) Draw(seed string) (*Drill, error) {
	d := f.drawn.Get(seed, func() drawn {
		g, err := f.generator()
		if err != nil {
			return drawn{err: err}
		}
		v, err := g.Draw(seed)
		if err != nil {
			return drawn{err: err}
		}
		return drawn{Stored: v.Stored()}
	})
	if d.err != nil {
		return nil, d.err
	}
	return f.restore(d.Stored, seed)
}

func (f *Family) restore(stored variant.Stored, seed string) (*Drill, error) {
	v, err := f.restorer.Restore(f.ID, stored)
	if err != nil {
		return nil, err
	}
	if len(v.Exercise.Boxes) == 0 {
		return nil, lang.M("practice.no_questions", f.ID)
	}
	return &Drill{Exercise: sheet.Exercise{Exercise: v.Exercise}, Family: f, Seed: seed, stored: stored, parts: v.Exercise.Correction()}, nil
}

// Figure draws a typical member of the family.
func (f *Family) Figure(l lang.Language) (*figure.Scene, error) {
	family, err := f.read()
	if err != nil {
		return nil, err
	}
	if m, err := family.Fixed(nil); err == nil {
		return figure.Structure(m, l), nil
	}
	d, err := f.Draw("1") // the first values of its ranges make no structure
	if err != nil {
		return nil, err
	}
	return figure.Structure(d.Model, l), nil
}

// Catalogue is families in the order of a course: by topic, then from the easiest.
type Catalogue []*Family

// course is the topics that have a name in the language catalogues, in teaching order.
var course = []string{"springs", "bars", "truss", "beams", "frames", "statics", "equilibrium", "diagrams", "moving", "sections", "buckling", "energy", "deflection", "indeterminate", "space", "dynamics", "modes"}

// Bank returns the families that come with Gusset.
var Bank = sync.OnceValues(func() (Catalogue, error) {
	var families []*Family
	for _, entry := range banks.List() {
		if entry.IsExam() {
			continue
		}
		f, err := NewFamily(entry.ID, entry.ID, entry.Source)
		if err != nil {
			return nil, err
		}
		families = append(families, f)
	}
	return Catalogue(nil).With(families...), nil
})

// With returns c and more families. Topics of the teacher's own come first.
func (c Catalogue) With(more ...*Family) Catalogue {
	all := slices.Concat(c, more)
	slices.SortStableFunc(all, func(a, b *Family) int {
		return cmp.Or(slices.Index(course, a.Tags.Topic)-slices.Index(course, b.Tags.Topic),
			strings.Compare(a.Tags.Topic, b.Tags.Topic), a.Tags.Level-b.Tags.Level, strings.Compare(a.ID, b.ID))
	})
	return all
}

// Get returns the family of an id, or nil.
func (c Catalogue) Get(id string) *Family {
	if i := slices.IndexFunc(c, func(f *Family) bool { return f.ID == id }); i >= 0 {
		return c[i]
	}
	return nil
}

// Keep returns the families that pass a test.
func (c Catalogue) Keep(test func(*Family) bool) Catalogue {
	return slices.DeleteFunc(slices.Clone(c), func(f *Family) bool { return !test(f) })
}

// Select returns the families that words stand for: each is a topic, a bank id or a path. No word
// stands for the whole bank.
func Select(words []string) (Catalogue, error) {
	bank, err := Bank()
	if err != nil || len(words) == 0 {
		return bank, err
	}
	var chosen Catalogue
	for _, word := range words {
		if topic := bank.Keep(func(f *Family) bool { return f.Tags.Topic == strings.TrimSuffix(word, "/") }); len(topic) > 0 {
			chosen = append(chosen, topic...)
			continue
		}
		name, src, err := banks.Open(word)
		if err != nil {
			return nil, err
		}
		if spec.IsExam(src) {
			return nil, lang.M("practice.is_exam", name)
		}
		f, err := NewFamily(name, name, src)
		if err != nil {
			return nil, err
		}
		chosen = append(chosen, f)
	}
	return chosen, nil
}

// Topic is the families that share a tag.
type Topic struct {
	Tag      string
	Families Catalogue
}

// Topics groups the catalogue.
func (c Catalogue) Topics() []Topic {
	var topics []Topic
	for _, f := range c {
		i := slices.IndexFunc(topics, func(t Topic) bool { return t.Tag == f.Tags.Topic })
		if i < 0 {
			i, topics = len(topics), append(topics, Topic{Tag: f.Tags.Topic})
		}
		topics[i].Families = append(topics[i].Families, f)
	}
	return topics
}

// Name words the topic.
func (t Topic) Name(l lang.Language) string {
	switch {
	case t.Tag == "":
		return lang.M("practice.topic_own").In(l)
	case slices.Contains(course, t.Tag):
		return lang.M("practice.topic_" + t.Tag).In(l)
	}
	name := []rune(t.Tag)
	name[0] = unicode.ToUpper(name[0])
	return string(name)
}
