package spec

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

const (
	maxOptions = 12
	// shuffleValue is the entry of Values that holds Model.Shuffle. No parameter can have this name.
	shuffleValue = "order of options"
	shuffles     = 1 << 30
)

// readChoiceQuestion reads a course question, which has options in place of ask.
func (r *reader) readChoiceQuestion(v *value) model.Question {
	for _, key := range []string{"ask", "form", "unit", "method", "tolerance", "mark"} {
		if stray := v.Get(key); stray != nil {
			r.Fault(stray, lang.M("choice.stray_key", key))
			return model.Question{}
		}
	}
	r.Table(v, "text", "options", "select", "shuffle", "answer", "points")
	c := &model.Choice{
		Number: len(r.template.Questions) + 1, Why: r.Text(v.Get("answer")),
		Shuffled: v.Get("shuffle") == nil || r.Bool(v.Get("shuffle")),
	}
	options, right, before := v.Get("options"), 0, r.Faults()
	for _, written := range options.List() {
		option := r.readOption(written)
		if r.Faults() == before && slices.ContainsFunc(c.Options, func(o model.Option) bool {
			return o.Text.In(lang.English) == option.Text.In(lang.English) || o.Text.In(lang.French) == option.Text.In(lang.French)
		}) {
			r.Fault(written, lang.M("choice.same_option"))
		}
		if option.Right {
			right++
		}
		c.Options = append(c.Options, option)
	}
	selected := r.OneOf(v.Get("select"), "one", "several")
	c.Several = selected == "several" || right > 1
	switch {
	case r.Faults() > before:
	case len(c.Options) < 2 || len(c.Options) > maxOptions:
		r.Fault(options, lang.M("choice.option_count", maxOptions))
	case right == 0:
		r.Fault(options, lang.M("choice.no_right"))
	case right == len(c.Options):
		r.Fault(options, lang.M("choice.no_wrong"))
	case right > 1 && selected == "one":
		r.Fault(v.Get("select"), lang.M("choice.one_of_several", right))
	}
	return model.Question{Text: r.wording(r.Need(v, "text")), Points: r.worth(v.Get("points")), Choice: c}
}

// readOption reads a text alone, which is a wrong option, or a table with its text or its languages.
func (r *reader) readOption(v *value) model.Option {
	if !v.Is(tomlfile.Table) {
		return model.Option{Text: r.wording(v)}
	}
	text := v.Get("text")
	if text != nil {
		r.Table(v, "text", "right")
	} else {
		r.Table(v, "en", "fr", "text", "right")
		text = v.Without("right")
	}
	return model.Option{Text: r.wording(text), Right: r.Bool(v.Get("right"))}
}

// shuffles reports whether the order of some options is drawn.
func (s *Blueprint) shuffles() bool {
	return slices.ContainsFunc(s.template.Questions, func(q model.Question) bool { return q.Choice != nil && q.Choice.Shuffled })
}

// withOptionsOf returns the questions of a file with their options in the order of a variant, for good.
func withOptionsOf(m *model.Model, questions *value) *value {
	list := slices.Clone(questions.List())
	for i, q := range list {
		if c := m.Questions[i].Choice; c != nil && c.Shuffled {
			var options []*value
			for _, index := range c.Order(m.Shuffle) {
				options = append(options, q.Get("options").Items[index])
			}
			list[i] = q.With(q.Get("options").Holding(options), &value{Kind: tomlfile.Bool, Key: "shuffle", Line: q.Line, Text: "false"})
		}
	}
	return &value{Kind: tomlfile.Array, Key: questions.Key, Line: questions.Line, Items: list}
}
