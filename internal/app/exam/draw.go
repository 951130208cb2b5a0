package exam

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"encoding/hex"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/sheet"
	"github.com/gusset/gusset/internal/templates/spec"
)

// Draw issues an exam in memory, with the papers that Generate would give. It serves previews and
// exports; the exam has no folder, so it can be marked but not graded or adjusted.
func Draw(ctx context.Context, source *Source, o Order) (*Issued, error) {
	return draw(ctx, source, nil, o)
}

// draw gives a paper to each student of the order who has none in the earlier exam, which may be nil.
func draw(ctx context.Context, source *Source, earlier *Exam, o Order) (*Issued, error) {
	l := &lock{Secret: cmp.Or(o.Seed, rand.Text()), Language: cmp.Or(o.Language, source.Spec.Language, lang.English), DataUnits: true, RoundPoints: true, RoundBoxes: true}
	if earlier != nil {
		copied := *earlier.lock
		l = &copied
		l.Blueprints, l.Boxes = slices.Clone(l.Blueprints), slices.Clone(l.Boxes)
		if source.Spec.Language != earlier.Spec.Language {
			l.Language = cmp.Or(source.Spec.Language, l.Language)
		}
		l.Language = cmp.Or(o.Language, l.Language)
	}
	l.Exam, l.Families = source.Text, source.texts()
	d := drawing{source: source, lock: l}
	late, err := d.enrol(o.Class)
	if err != nil {
		return nil, err
	}
	if err := d.deal(ctx, late); err != nil {
		return nil, err
	}
	spares, err := d.addSpares(o.Spares) // dealt apart, so that they change nobody's paper
	if err == nil && spares != nil {
		err = d.deal(ctx, spares)
	}
	if err == nil && o.Give != nil {
		err = d.give(*o.Give, earlier)
	}
	if err != nil {
		return nil, err
	}
	slices.SortFunc(l.Students, inClassOrder)
	l.Format = l.oldestFormat(source.Spec)
	if err := d.weigh(); err != nil {
		return nil, err
	}
	e := newExam("", l, source.Spec)
	const guessable = 16 // characters
	if source.Spec.Site.Address != "" && len(l.Secret) < guessable {
		d.notes = append(d.notes, lang.M("exam.weak_seed", l.Secret))
	}
	if address := source.Spec.Site.Address; spec.OnlyThisComputer(address) {
		d.notes = append(d.notes, lang.M("network.loopback", address))
	}
	for _, extra := range source.Spec.Site.ExtraTime {
		if e.Find(extra.Student) == nil {
			d.notes = append(d.notes, lang.M("exam.extra_time_unknown", source.Name, extra.Line, extra.Student))
		}
	}
	return &Issued{e, len(late) + len(spares), d.notes}, nil
}

// inClassOrder sorts students by id, before the spare papers.
func inClassOrder(a, b *Student) int {
	return cmp.Or(rank(a.Unclaimed())-rank(b.Unclaimed()), natural(a.ID, b.ID))
}

// drawing is a lock in the making.
type drawing struct {
	source   *Source
	lock     *lock
	restorer variant.Restorer
	notes    []lang.Msg
}

// share gives each id one of several options, in a secret order and always the least used one.
func (d *drawing) share(purpose string, ids []string, used []int) map[string]int {
	rank := make(map[string][]byte, len(ids))
	for _, id := range ids {
		rank[id] = derive(d.lock.Secret, purpose, id)
	}
	options := make(map[string]int, len(ids))
	for _, id := range slices.SortedFunc(slices.Values(ids), func(a, b string) int { return bytes.Compare(rank[a], rank[b]) }) {
		options[id] = slices.Index(used, slices.Min(used))
		used[options[id]]++
	}
	return options
}

// deal gives papers to the late students: their own, or one of the versions.
func (d *drawing) deal(ctx context.Context, late []*Student) error {
	l := d.lock
	ids := make([]string, len(late))
	for i, s := range late {
		ids[i] = s.ID
	}
	if d.source.Spec.Versions == 0 {
		var issued [][]drawn
		for _, s := range l.Students {
			if s.Drawn != nil {
				issued = append(issued, s.Drawn)
			}
		}
		papers, err := d.papers(ctx, ids, issued)
		for _, s := range late {
			s.Drawn = papers[s.ID]
		}
		return err
	}
	if l.Versions == nil {
		letters := make([]string, d.source.Spec.Versions)
		for i := range letters {
			letters[i] = versionLetter(i)
		}
		papers, err := d.papers(ctx, letters, nil)
		if err != nil {
			return err
		}
		for _, letter := range letters {
			l.Versions = append(l.Versions, papers[letter])
		}
	}
	used := make([]int, len(l.Versions))
	for _, s := range l.Students {
		if s.Version != "" {
			used[s.Version[0]-'A']++
		}
	}
	versions := d.share("version", ids, used)
	for _, s := range late {
		s.Version = versionLetter(versions[s.ID])
	}
	return nil
}

// hand is the variants of one family that one exercise needs.
type hand struct {
	exercise, family int // family is an index in lock.Families
	ids              []string
	issued           []drawn

	dealt   []variant.Stored // as ids
	labels  map[string]bool
	warning error
}

// papers draws a paper for each id, unlike those already issued.
func (d *drawing) papers(ctx context.Context, ids []string, issued [][]drawn) (map[string][]drawn, error) {
	l := d.lock
	var hands []*hand
	for i, exercise := range d.source.Spec.Exercises {
		var pool []*hand
		var used []int
		for _, ref := range slices.Compact(slices.Sorted(slices.Values(exercise.Families))) {
			h := &hand{exercise: i, family: slices.IndexFunc(l.Families, func(f FamilyText) bool { return f.Name == ref })}
			for _, paper := range issued {
				if paper[i].Family == h.family {
					h.issued = append(h.issued, paper[i])
				}
			}
			pool, used = append(pool, h), append(used, len(h.issued))
		}
		options := d.share("pool "+strconv.Itoa(i), ids, used)
		for _, id := range ids {
			pool[options[id]].ids = append(pool[options[id]].ids, id)
		}
		hands = append(hands, slices.DeleteFunc(pool, func(h *hand) bool { return h.ids == nil })...)
	}

	papers, blueprints := make(map[string][]drawn, len(ids)), map[string]int{}
	for i, blueprint := range l.Blueprints {
		blueprints[blueprint] = i
	}
	placed := func(h *hand, err error) lang.Msg {
		if strings.HasPrefix(err.Error(), d.source.Families[l.Families[h.family].Name].Name+":") {
			return lang.M("exam.in_exercise", h.exercise+1, err)
		}
		return lang.M("exam.exercise", h.exercise+1, l.Families[h.family].Name, err)
	}
	err := inOrder(ctx, len(hands), func(i int) (*hand, error) {
		if err := d.dealHand(ctx, hands[i]); err != nil {
			return nil, placed(hands[i], err)
		}
		return hands[i], nil
	}, func(_ int, h *hand) error {
		for i, stored := range h.dealt {
			if _, known := blueprints[stored.Blueprint]; !known {
				blueprints[stored.Blueprint] = len(blueprints)
			}
			papers[h.ids[i]] = append(papers[h.ids[i]], drawn{h.family, blueprints[stored.Blueprint], stored.Values})
		}
		l.Boxes = slices.AppendSeq(l.Boxes, maps.Keys(h.labels))
		if h.warning != nil {
			d.notes = append(d.notes, placed(h, h.warning))
		}
		return nil
	})
	l.Blueprints = slices.SortedFunc(maps.Keys(blueprints), func(a, b string) int { return blueprints[a] - blueprints[b] })
	slices.SortFunc(l.Boxes, byLabel)
	l.Boxes = slices.Compact(l.Boxes)
	return papers, err
}

func (d *drawing) dealHand(ctx context.Context, h *hand) error {
	ref := d.lock.Families[h.family].Name
	seed := hex.EncodeToString(derive(d.lock.Secret, "exercise", strconv.Itoa(h.exercise), strconv.Itoa(h.family)))
	dealer, err := variant.NewDealer(d.source.Families[ref], seed, d.source.Spec.Tolerance)
	if err != nil {
		return err
	}
	for _, old := range h.issued {
		v, err := d.lock.restore(&d.restorer, old)
		if err != nil {
			return err
		}
		dealer.Keep(v)
	}
	variants, err := dealer.Deal(ctx, h.ids)
	if err != nil {
		return err
	}
	h.labels, h.warning = map[string]bool{}, dealer.Warning()
	for _, id := range h.ids {
		exercise := sheet.Exercise{Exercise: variants[id].Exercise, Number: h.exercise + 1}
		if exercise.Points() == 0 {
			return lang.M("exam.no_questions")
		}
		for _, b := range exercise.Boxes {
			h.labels[exercise.Label(b)] = true
		}
		h.dealt = append(h.dealt, variants[id].Stored())
	}
	return nil
}

// weigh settles what each exercise is worth on the exam's scale.
func (d *drawing) weigh() error {
	l, sum := d.lock, 0.0
	l.Points = nil
	for i, exercise := range d.source.Spec.Exercises {
		points := exercise.Points
		if points == 0 {
			v, err := l.restore(&d.restorer, l.drawnFor(l.Students[0])[i])
			if err != nil {
				return err
			}
			points = v.Exercise.Points()
		}
		l.Points, sum = append(l.Points, points), sum+points
	}
	if l.RoundPoints {
		l.Points = apportion(cmp.Or(d.source.Spec.Total, sum), l.Points)
		return nil
	}
	for i := range l.Points {
		l.Points[i] = l.Points[i] * cmp.Or(d.source.Spec.Total, sum) / sum
	}
	return nil
}
