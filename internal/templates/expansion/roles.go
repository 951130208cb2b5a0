package expansion

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

// group is what fills a role: one node or element, or the several bars of a cut.
type group struct {
	ids     []string
	isNodes bool
}

// mention matches {role}, {role 2} and {every role}.
var mention = memo.Pattern(`\{\s*(every )?(\pL[\pL\d_ -]*?)( [1-9])?\s*\}`)

// fillRoles puts ids in place of the roles that a file mentions, everywhere but in its texts.
// Each stage sees the structure that the earlier ones have made, so that a question can be
// about the loaded node of a load that was itself placed by role.
func (d *Drawing) fillRoles(doc *value) *value {
	d.picked = map[string][]group{}
	for _, key := range []string{"elements", "supports"} {
		var byRole []*value
		section := doc.Get(key).Map(func(entry *value) *value {
			if !strings.Contains(entry.Key, "{") {
				return entry
			}
			byRole = append(byRole, entry)
			return nil
		})
		if len(byRole) == 0 {
			continue
		}
		doc = doc.With(section)
		structure := doc.Without("loads", "points").Edit("supports", func(supports *value) *value {
			return supports.Without(slices.DeleteFunc(keys(supports), func(key string) bool { return !strings.Contains(key, "{") })...)
		})
		for _, entry := range byRole {
			for _, id := range d.expand(structure, entry.Spelled(entry.Key)) {
				section = overlay(section, []*value{entry.Named(id.Text)})
			}
		}
		doc = doc.With(section)
	}
	doc = doc.Edit("loads", func(loads *value) *value { return d.placeLoads(doc.Without("loads", "points"), loads) })
	doc = doc.Edit("points", func(points *value) *value {
		return points.Map(func(point *value) *value {
			return point.Edit("element", func(id *value) *value { return d.expandOnce(doc.Without("points"), id) })
		})
	})
	list := func(v *value) *value {
		expanded := array(v, v.Key)
		for _, item := range v.List() {
			expanded.Items = append(expanded.Items, d.expand(doc, item)...)
		}
		return expanded
	}
	single := func(v *value) *value { return d.expandOnce(doc, v) }
	return doc.Edit("require", list).Edit("redundants", list).
		Edit("quantities", func(quantities *value) *value {
			return quantities.Map(func(q *value) *value { return single(q).Edit("formula", single) })
		}).
		Edit("questions", func(questions *value) *value { return eachAsked(questions, list) })
}

// expandOnce is expand, where a single id is wanted.
func (d *Drawing) expandOnce(structure, v *value) *value {
	several := d.expand(structure, v)
	if len(several) == 1 {
		return several[0]
	}
	if len(several) > 1 {
		d.Fault(v, lang.M("expansion.one-only", v.Text))
	}
	return v
}

func keys(v *value) []string {
	var names []string
	for _, entry := range v.Entries() {
		names = append(names, entry.Key)
	}
	return names
}

// placeLoads repeats each load on every node or element that it names.
func (d *Drawing) placeLoads(structure, loads *value) *value {
	placed := array(loads, loads.Key)
	for _, load := range loads.List() {
		target := load.Get("node")
		if target == nil {
			target = load.Get("element")
		}
		if len(target.List()) == 0 {
			placed.Items = append(placed.Items, load)
		}
		for _, item := range target.List() {
			for _, id := range d.expand(structure, item) {
				placed.Items = append(placed.Items, load.With(id.Named(target.Key)))
			}
		}
	}
	return placed
}

// expand returns a string once for each id of the roles that it mentions. A role that is
// mentioned twice stands for the same id both times.
func (d *Drawing) expand(structure, v *value) []*value {
	const most = 500
	if !v.Is(tomlfile.String) || d.Faults() > 0 {
		return []*value{v}
	}
	found := mention().FindStringSubmatch(v.Text)
	if found == nil {
		return []*value{v}
	}
	var expanded []*value
	for _, id := range d.fill(structure, v, found).ids {
		if len(expanded) > most {
			d.Fault(v, lang.M("expansion.too-many", v.Text, most))
			break
		}
		if !strings.ContainsAny(id, "{}") {
			expanded = append(expanded, d.expand(structure, v.Spelled(strings.ReplaceAll(v.Text, found[0], id)))...)
		}
	}
	return expanded
}

// fill returns what a mention stands for, picking it the first time.
func (d *Drawing) fill(structure, at *value, found []string) group {
	every, name := found[1] != "", found[2]
	rank, _ := strconv.Atoi(strings.TrimSpace(found[3]))
	rank = max(rank, 1)
	if !every && len(d.picked[name]) >= rank {
		return d.picked[name][rank-1]
	}
	candidates := d.candidates(structure, at, name)
	if every && len(candidates) > 0 {
		joined := group{isNodes: candidates[0].isNodes}
		for _, g := range candidates {
			for _, id := range g.ids {
				if !slices.Contains(joined.ids, id) {
					joined.ids = append(joined.ids, id)
				}
			}
		}
		return joined
	}
	for len(d.picked[name]) < rank {
		candidates = slices.DeleteFunc(candidates, func(g group) bool {
			return slices.ContainsFunc(d.picked[name], func(taken group) bool { return slices.Equal(taken.ids, g.ids) })
		})
		if len(candidates) == 0 {
			if d.Faults() == 0 {
				d.Unfilled = true
				d.Fault(at, lang.M("expansion.unfilled", found[0]))
			}
			return group{}
		}
		d.picked[name] = append(d.picked[name], candidates[d.pick(len(candidates))])
	}
	return d.picked[name][rank-1]
}

// candidates returns all that could fill a role: the file's own, or a built-in one.
func (d *Drawing) candidates(structure, at *value, name string) []group {
	if own := structure.Get("roles").Get(name); own != nil {
		d.Table(own, "nodes", "elements")
		list := own.Get("nodes")
		if list == nil {
			list = d.Need(own, "elements")
		}
		var groups []group
		for _, item := range list.List() {
			groups = append(groups, group{d.Strings(item), list.Key == "nodes"})
		}
		return groups
	}
	if !isRole(structure, name) {
		known := slices.Concat(keys(structure.Get("roles")), slices.Sorted(maps.Keys(nodeRoles)), slices.Sorted(maps.Keys(elementRoles)), []string{cutRole})
		d.Fault(at, lang.M("expansion.unknown-role", name, tomlfile.Hint(name, known)))
		return nil
	}
	if m := d.Structure(structure); m != nil && len(m.Nodes) > 0 {
		if m.Kind == model.SpaceTruss && slices.Contains(planeRoles, name) {
			d.Fault(at, lang.M("space.role", name))
			return nil
		}
		return layoutOf(m).holders(name)
	}
	return nil
}

func isRole(doc *value, name string) bool {
	return doc.Get("roles").Get(name) != nil || nodeRoles[name] != nil || elementRoles[name] != nil || name == cutRole
}

// wordRoles fills the roles in titles and texts, once ids are final. Braces that hold no
// role are left as they are, since mathematics has its own.
func (d *Drawing) wordRoles(doc *value, names renaming) *value {
	if d.Faults() > 0 {
		return doc
	}
	for _, groups := range d.picked {
		for i, g := range groups {
			groups[i] = names.group(g)
		}
	}
	structure := doc.Edit("roles", names.roles)
	word := func(text *value) *value {
		return eachString(text, func(s *value) string {
			return mention().ReplaceAllStringFunc(s.Text, func(match string) string {
				found := mention().FindStringSubmatch(match)
				if !isRole(structure, found[2]) || strings.Contains(s.Text, `\text`+match) || strings.Contains(s.Text, `\mathrm`+match) {
					return match
				}
				return strings.Join(d.fill(structure, s, found).ids, ", ")
			})
		})
	}
	worded := func(v *value) *value { return v.Edit("text", word) }
	question := func(q *value) *value {
		return worded(q).Edit("answer", word).Edit("options", word).Edit("rubric", func(rubric *value) *value { return eachTable(rubric, worded) })
	}
	return worded(doc).Without("roles").
		Edit("quantities", func(quantities *value) *value { return quantities.Map(worded) }).
		Edit("questions", func(questions *value) *value { return eachTable(questions, question) })
}
