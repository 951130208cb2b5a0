package figure_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/figure"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/solver/steps"
)

var (
	variants = flag.Int("variants", 6, "how many variants of each family of the bank to look at")
	faulty   = flag.String("faulty", "", "write each faulty figure of the bank to this folder")
)

// gaps lists the numbers that are missing from 1, 2, 3…, or the letters from A, B, C….
func gaps(what string, ids []string) (faults []string) {
	numbers := !slices.ContainsFunc(ids, func(id string) bool { return strings.Trim(id, "0123456789") != "" })
	letters := !slices.ContainsFunc(ids, func(id string) bool { return len(id) != 1 || id < "A" || id > "Z" })
	for i := range ids {
		if numbers && !slices.Contains(ids, strconv.Itoa(i+1)) || letters && !slices.Contains(ids, string(rune('A'+i))) {
			faults = append(faults, fmt.Sprintf("the %s %q have a gap", what, ids))
		}
	}
	return faults
}

func idGaps(m *model.Model) []string {
	var nodes, elements []string
	for _, n := range m.Nodes {
		nodes = append(nodes, n.ID)
	}
	for _, p := range m.Points { // they go on from the letters of the nodes
		if nodes[0] > "9" && !slices.Contains(nodes, p.ID) {
			nodes = append(nodes, p.ID)
		}
	}
	for _, e := range m.Elements {
		if first, last := e.Ends(); e.ID != nodes[first]+nodes[last] && e.ID != nodes[last]+nodes[first] {
			elements = append(elements, e.ID)
		}
	}
	nodes = slices.DeleteFunc(nodes, func(id string) bool { return id == "0" }) // the ground, so that mass 1 is on node 1
	return append(gaps("nodes", nodes), gaps("elements", elements)...)
}

// sketchesOf draws the figures of a correction.
func sketchesOf(ex *engine.Exercise) (scenes []*figure.Scene) {
	for _, part := range ex.Correction() {
		for _, w := range part.Steps {
			for _, item := range w.Items() {
				if f, ok := item.(steps.Figure); ok {
					scenes = append(scenes, figure.Draw(f.Sketch, lang.English))
				} else if table, ok := item.(steps.Table); ok && table.Beside != nil {
					scenes = append(scenes, figure.Draw(table.Beside.Sketch, lang.English))
				}
			}
		}
	}
	return scenes
}

func TestTheFiguresOfTheBank(t *testing.T) {
	for _, entry := range slices.DeleteFunc(banks.List(), banks.Entry.IsExam) {
		t.Run(entry.ID, func(t *testing.T) {
			t.Parallel()
			f, err := variant.ReadFamily(entry.ID, entry.Source)
			if err != nil {
				t.Fatal(err)
			}
			g, err := variant.NewGenerator(f, 0)
			if err != nil {
				t.Fatal(err)
			}
			drawn := 0
			_, err = g.Sample("figures", *variants, func(v *variant.Variant) error {
				drawn++
				for _, fault := range idGaps(v.Exercise.Model) {
					t.Errorf("variant %d: %s", drawn, fault)
				}
				for i, s := range append([]*figure.Scene{figure.Structure(v.Exercise.Model, lang.English)}, sketchesOf(v.Exercise)...) {
					faults := slices.Concat(s.Crossings(), s.Strays(), s.Steps())
					if faults == nil {
						continue
					}
					t.Errorf("variant %d, figure %d: %s", drawn, i, strings.Join(slices.Compact(faults), "; "))
					picture, err := s.PNG(2)
					if *faulty != "" && err == nil {
						err = os.WriteFile(filepath.Join(*faulty, fmt.Sprint(filepath.Base(entry.ID), "-", drawn, "-", i, ".png")), picture, 0o644)
					}
					if err != nil {
						return err
					}
				}
				return nil
			})
			if err != nil {
				t.Error(err)
			}
		})
	}
}
