package expansion

import (
	"maps"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

// numberings is how many ways a structure is numbered. Each way is a blueprint of its own to
// solve, and a few are enough to make a neighbour's matrices useless.
const numberings = 6

// renaming maps old ids to new ones. An id that it lacks stays.
type renaming struct{ nodes, elements map[string]string }

// numbering draws the ids of m, as the option "renumber" allows.
func (d *Drawing) numbering(m *model.Model, option *value, mirrored bool) renaming {
	var what string
	if !option.Is(tomlfile.Bool) {
		what = d.OneOf(option, "nodes", "elements", "both")
	} else if d.Bool(option) {
		what = "both"
	}
	way := 0
	if what != "" {
		way = d.pick(numberings)
	}
	permute := func(ids []string, shuffled bool) map[string]string {
		order := slices.Clone(ids)
		if mirrored && inLine(m) {
			slices.Reverse(order)
		}
		source := rand.NewPCG(uint64(way), uint64(len(ids)))
		for i := len(order) - 1; i > 0 && shuffled && way > 0; i-- {
			j := source.Uint64() % uint64(i+1)
			order[i], order[j] = order[j], order[i]
		}
		renamed := map[string]string{}
		for i, id := range ids {
			renamed[id] = order[i]
		}
		return renamed
	}
	var nodes, elements []string
	for _, node := range m.Nodes {
		nodes = append(nodes, node.ID)
	}
	r := renaming{nodes: permute(nodes, what != "elements")}
	byEnds := map[string]string{} // elements such as AB keep being named after their nodes
	for _, e := range m.Elements {
		elements = append(elements, e.ID)
		i, j := e.Ends()
		if e.ID == nodes[i]+nodes[j] || e.ID == nodes[j]+nodes[i] {
			if mirrored && turns(m) {
				i, j = j, i
			}
			byEnds[e.ID] = r.nodes[nodes[i]] + r.nodes[nodes[j]]
		}
	}
	r.elements = byEnds
	if len(slices.Compact(slices.Sorted(maps.Values(byEnds)))) < len(elements) {
		r.elements = permute(elements, what != "nodes")
	}
	return r
}

func renamed(ids map[string]string, id string) string {
	if to, ok := ids[strings.TrimSpace(id)]; ok {
		return to
	}
	return id
}

// renameIDs renames an id, or those of a list.
func renameIDs(ids map[string]string) func(*value) *value {
	return func(v *value) *value {
		if v.Is(tomlfile.Array) {
			return v.Map(renameIDs(ids))
		}
		return v.Spelled(renamed(ids, v.Text))
	}
}

// renameKeys renames the entries of a table, and puts them in the order of like if it has them all.
func renameKeys(v *value, ids map[string]string, like []string) *value {
	v = v.Map(func(entry *value) *value { return entry.Named(renamed(ids, entry.Key)) })
	if !slices.ContainsFunc(v.Items, func(entry *value) bool { return !slices.Contains(like, entry.Key) }) {
		slices.SortFunc(v.Items, func(a, b *value) int { return slices.Index(like, a.Key) - slices.Index(like, b.Key) })
	}
	return v
}

var quantityName = memo.Pattern(`\b[A-Za-z][A-Za-z_\d]*(\(x\))?([.@][\pL\d_]+)+`)

// formula renames the nodes and elements in the quantities that a text names.
func (r renaming) formula(s *value) string {
	node := func(id string) string { return renamed(r.nodes, id) }
	element := func(id string) string { return renamed(r.elements, id) }
	return quantityName().ReplaceAllStringFunc(s.Text, func(name string) string {
		return quantity.Parse(name).Renamed(node, element).String()
	})
}

// apply renames all through a file, so that each load and question stays on its node or element.
func (r renaming) apply(doc *value) *value {
	nodeIDs, elementIDs := keys(doc.Get("nodes")), keys(doc.Get("elements"))
	nodes, elements := renameIDs(r.nodes), renameIDs(r.elements)
	formulas := func(v *value) *value { return eachString(v, r.formula) }
	byNode := func(v *value) *value { return renameKeys(v, r.nodes, nodeIDs) }
	return doc.Edit("nodes", byNode).Edit("supports", byNode).Edit("masses", byNode).
		Edit("moving", func(v *value) *value { return v.Edit("path", elements) }).
		Edit("elements", func(v *value) *value {
			return renameKeys(v, r.elements, elementIDs).Map(func(e *value) *value {
				if e.Is(tomlfile.Array) {
					return nodes(e)
				}
				return e.Edit("nodes", nodes)
			})
		}).
		Edit("loads", func(v *value) *value {
			return eachTable(v, func(load *value) *value { return load.Edit("node", nodes).Edit("element", elements) })
		}).
		Edit("points", func(v *value) *value {
			return v.Map(func(point *value) *value { return point.Edit("element", elements).Named(renamed(r.nodes, point.Key)) })
		}).
		Edit("questions", func(v *value) *value { return eachAsked(v, formulas) }).
		Edit("require", formulas).Edit("redundants", formulas).Edit("quantities", formulas)
}

func (r renaming) group(g group) group {
	ids := r.elements
	if g.isNodes {
		ids = r.nodes
	}
	moved := group{isNodes: g.isNodes}
	for _, id := range g.ids {
		moved.ids = append(moved.ids, renamed(ids, id))
	}
	return moved
}

// roles renames the ids in [roles].
func (r renaming) roles(v *value) *value {
	return v.Map(func(role *value) *value {
		return role.Edit("nodes", renameIDs(r.nodes)).Edit("elements", renameIDs(r.elements))
	})
}
