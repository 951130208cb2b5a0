package editor

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

// Topic is the quantities of one kind that can be asked of the structure.
type Topic struct {
	Role    quantity.Role
	Title   lang.Msg
	Choices []Choice
	All     string // their names, if there are several
}

// Choice is one quantity of a Topic.
type Choice struct {
	Name   string
	Symbol lang.Math
	Title  lang.Msg
	Asked  bool
}

// Question is a question of the file.
type Question struct {
	Group
	Asks []Choice
}

// offersByBlueprint spares each click the building of every method's graph.
var offersByBlueprint = memo.Cache[string, []engine.Offer]{Budget: 5000, Weigh: func(_ string, offers []engine.Offer) int { return 1 + len(offers) }}

func (d *Draft) offers() []engine.Offer {
	if d.model == nil {
		return nil
	}
	return offersByBlueprint.Get(d.model.Blueprint, func() []engine.Offer { return engine.Offers(d.model) })
}

func asks(question *value) (names []string) {
	for _, name := range question.Get("ask").List() {
		names = append(names, name.Text)
	}
	return names
}

// Topics lists what can be asked, in the order of the table of quantities.
func (d *Draft) Topics() (topics []Topic) {
	var asked []string
	for _, question := range d.doc.Get("questions").List() {
		asked = append(asked, asks(question)...)
	}
	var kind *quantity.Kind
	for _, offer := range d.offers() {
		if offer.What.Kind != kind || kind == quantity.Unlisted {
			kind = offer.What.Kind
			topics = append(topics, Topic{Role: kind.Role, Title: offer.Title})
		}
		topic := &topics[len(topics)-1]
		topic.Choices = append(topic.Choices, Choice{offer.What.String(), offer.Symbol, offer.Title, slices.Contains(asked, offer.What.String())})
		if len(topic.Choices) > 1 {
			topic.Title, topic.All = steps.For(kind.Of("…")).In(d.model.Kind).Title, cmp.Or(topic.All, topic.Choices[0].Name)+" "+offer.What.String()
		}
	}
	return topics
}

// Questions returns the file's questions, each with the methods that can answer all of it.
func (d *Draft) Questions(l lang.Language) (questions []Question) {
	offers := d.offers()
	for i, written := range d.doc.Get("questions").List() {
		path := "questions/" + strconv.Itoa(i)
		q := Question{Group: Group{Title: lang.M("editor.question", i+1), Remove: path}}
		methods := []Option{{"", lang.M("editor.method_usual")}}
		if d.model != nil {
			for _, name := range engine.Methods(d.model) {
				if phrase := engine.MethodNamed(name).Phrase; phrase != "" {
					methods = append(methods, Option{name, lang.M(phrase)})
				}
			}
		}
		for _, name := range asks(written) {
			choice := Choice{Name: name, Title: lang.M("exam.text", cmp.Or(name, "…")), Asked: true} // a role, or an alternative
			if at := slices.IndexFunc(offers, func(o engine.Offer) bool { return o.What.String() == name }); at >= 0 {
				choice.Symbol, choice.Title = offers[at].Symbol, offers[at].Title
				methods = slices.DeleteFunc(methods, func(o Option) bool {
					return o.Value != "" && o.Value != textOf(written.Get("method")) && !slices.Contains(offers[at].Methods, o.Value)
				})
			}
			q.Asks = append(q.Asks, choice)
		}
		if q.Asks != nil {
			method := d.choice("method", path+"/method", "", methods)
			if name := method.Value; method.Locked && engine.MethodNamed(name) != nil { // it no longer applies, and must be changed
				method.Locked, method.Options = false, append(methods, Option{name, lang.M("exam.text", name)})
			}
			q.Fields = append(q.Fields, method, d.choice("form", path+"/form", "", options("form", "", "numeric", "symbolic")))
		}
		if !d.Fixed {
			q.Fields = append(q.Fields, d.field("points", path+"/points"), d.prose("wording", path+"/text", l))
		}
		questions = append(questions, q)
	}
	return questions
}

// toggle asks for some quantities or, if all of them are asked already, stops asking. A quantity
// joins the last question if that is about the same sort of thing.
func (e *edit) toggle(names []string) {
	var asked []string
	for _, question := range e.doc.Get("questions").List() {
		asked = append(asked, asks(question)...)
	}
	missing := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return slices.Contains(asked, name) })
	if len(missing) == 0 {
		e.stopAsking(func(name string) bool { return slices.Contains(names, name) })
	}
	for _, name := range missing {
		questions := e.doc.Get("questions").List()
		last, what := len(questions)-1, quantity.Parse(name)
		if last >= 0 && questions[last].Get("ask").Is(tomlfile.Array) && questions[last].Get("text") == nil {
			earlier := asks(questions[last])
			if other := quantity.Parse(cmp.Or(earlier...)); other.Kind == what.Kind || other.Role == what.Role && what.Role != quantity.Auxiliary {
				e.put(fmt.Sprintf("questions/%d/ask", last), questions[last].Get("ask").Holding(append(slices.Clip(questions[last].Get("ask").Items), scalar(name))))
				continue
			}
		}
		e.add("questions", table("points", "2").With(list(name).Named("ask")))
	}
}

// forget stops asking about a node, an element or a point that is gone.
func (e *edit) forget(owner quantity.Owner, id string) {
	e.stopAsking(func(text string) bool {
		name := quantity.Parse(text)
		return name.Owner == owner && name.ID == id
	})
}

func (e *edit) stopAsking(gone func(name string) bool) {
	for i, question := range slices.Backward(e.doc.Get("questions").List()) {
		if !slices.ContainsFunc(asks(question), gone) {
			continue
		}
		path := "questions/" + strconv.Itoa(i)
		left := slices.DeleteFunc(slices.Clone(question.Get("ask").List()), func(name *value) bool { return gone(name.Text) })
		if len(left) == 0 {
			e.remove(path)
		} else {
			e.put(path+"/ask", array(left...))
		}
	}
}
