package quantity

import "github.com/gusset/gusset/internal/lang"

// Effect is a force that a moving load changes, with the kinds that are made from it: for M@D, these
// are influence.M@D, max.M@D and min.M@D.
type Effect struct {
	Static, Influence, Max, Min *Kind
	// MaxAnywhere and MinAnywhere are over all sections too. They are nil for a reaction.
	MaxAnywhere, MinAnywhere *Kind
}

// Effects lists the reactions and the internal forces of a beam.
var Effects = []*Effect{
	declareEffect(Ry, ""),
	declareEffect(Mz, ""),
	declareEffect(VAt, "V"),
	declareEffect(MAt, "M"),
}

// declareEffect declares the kinds of an effect. Letter is the symbol of an internal force.
func declareEffect(static *Kind, letter lang.Math) *Effect {
	e := &Effect{Static: static}
	kind := func(prefix string, symbol lang.Math) Kind {
		return Kind{
			Name: prefix + "." + static.Name, Owner: static.Owner, Role: Moving, Effect: e, Measure: static.Measure,
			Symbol: symbol, Title: "moving." + prefix + "_" + static.Name, States: static.States, Definition: "moving.signed",
		}
	}

	// An ordinate is the effect of a unit force: a pure number for a force, and a length for a moment.
	line := kind("influence", `\eta(`+static.Symbol+`)`)
	line.Layout, line.Prominence, line.Definition, line.Measure = Diagram, Working, "moving.unit_load", Other
	if static.Measure == Moment {
		line.Measure = Length
	}
	e.Influence = declare(line)
	e.Max, e.Min = declare(kind("max", `\max `+static.Symbol)), declare(kind("min", `\min `+static.Symbol))

	anywhere := func(prefix string) *Kind {
		k := kind(prefix, lang.Math(`\`+prefix+` `)+letter)
		k.Owner, k.Title, k.OnRequest = Structure, k.Title+"_anywhere", true
		return declare(k)
	}
	if letter != "" {
		e.MaxAnywhere, e.MinAnywhere = anywhere("max"), anywhere("min")
	}
	return e
}
