package figure

import (
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/sketch"
)

// Structure draws a model with its supports, loads, ids and dimensions: all that a student
// needs besides the values of its parameters.
func Structure(m *model.Model, l lang.Language) *Scene {
	switch {
	case m.Kind == model.CrossSection:
		return drawSections(nil, m, l)
	case m.Sections != nil:
		return drawSections(drawStructure(m, l), m, l)
	}
	return drawStructure(m, l)
}

func drawStructure(m *model.Model, l lang.Language) *Scene {
	if m.Kind == model.Course {
		return drawChecklist(l)
	}
	if m.Kind == model.Oscillator {
		return drawOscillator(m, l)
	}
	if m.Kind == model.SpaceTruss {
		return drawSpaceTruss(m, l)
	}
	if floors := m.Building(); floors != nil {
		return drawBuilding(m, floors, l)
	}
	return drawModel(m, "figure.title_"+string(m.Kind), l, 1, nil, func(d *drawing) {
		d.drawMembers(nil)
		d.drawSupports()
		d.drawMasses()
		d.drawLoads(everywhere)
		d.drawPoints()
		d.nameNodes(everywhere)
		d.nameElements(everywhere)
		captions := d.nameProperties()
		d.dimension()
		d.drawVehicle()
		d.drawAxes()
		for _, caption := range captions {
			d.caption(caption)
		}
	})
}

// Draw draws a sketch.
func Draw(s sketch.Sketch, l lang.Language) *Scene {
	switch s := s.(type) {
	case sketch.Loaded:
		return drawLoaded(s, l)
	case sketch.Body:
		return drawBody(s, l)
	case sketch.Deformed:
		return drawDeformed(s, l)
	case sketch.BarForces:
		return drawBarForces(s, l)
	case sketch.Diagram:
		return drawDiagram(s, l)
	case sketch.Frame:
		return drawFrame(s, l)
	case sketch.Signs:
		return drawSigns(s, l)
	case sketch.Joint:
		return drawJoint(s, l)
	case sketch.Cut:
		return drawCut(s, l)
	case sketch.Mode:
		return drawMode(s, l)
	case sketch.Train:
		return drawTrain(s, l)
	case sketch.Parts:
		return drawParts(s, l)
	case sketch.Stresses:
		return drawStresses(s, l)
	case sketch.Strut:
		return drawStrut(s, l)
	case sketch.Plot:
		return drawPlot(s, l)
	case sketch.Histogram:
		return drawHistogram(s, l)
	}
	return newCanvas(rect{}, lang.Msg{}, l).finish()
}

// everywhere selects every node or element.
func everywhere(int) bool { return true }

// drawModel runs draw on a layout of the model, at a size relative to the usual one, and
// again on a larger one while labels lack room and the page has some to give. Extra
// is as for newLayout.
func drawModel(m *model.Model, title string, l lang.Language, size float64, extra []Point, draw func(*drawing)) *Scene {
	name := lang.M(title, len(m.Nodes), len(m.Elements))
	if len(m.Nodes) == 0 {
		return newCanvas(rect{}, name, l).finish()
	}
	words, seen := newWording(m, l), viewOf(m)
	attempt := func(plan *layout) *drawing {
		d := newDrawing(m, plan, words, newCanvas(plan.area(), name, l))
		draw(d)
		d.placeLabels()
		return d
	}
	var best *drawing
	var tried float64
	widest := largestRoom.X
	for _, zoom := range [...]float64{size, 1.2 * size, 1.5 * size} {
		plan := newLayout(m, seen, zoom, widest, extra...)
		if best != nil && plan.area().size().length() < 1.04*tried {
			break
		}
		d := attempt(plan)
		if excess := d.bounds.size().X - widestScene; excess > 0 {
			widest = max(plan.area().size().X-excess-2, usualRoom.X)
			d = attempt(newLayout(m, seen, zoom, widest, extra...))
		}
		tried = d.area().size().length()
		if best == nil || d.strain < best.strain {
			best = d
		}
		if best.strain == 0 {
			break
		}
	}
	return best.finish()
}

// drawChecklist stands for course questions, which have no structure, where a list of families shows a picture.
func drawChecklist(l lang.Language) *Scene {
	c := newCanvas(around(Point{}, 80, 60), lang.M("figure.title_course"), l)
	for row, length := range [...]float64{96, 70, 84} {
		at := Point{0, -24 * float64(row)}
		c.box(whiteFilled, around(at, 6, 6))
		c.line(Style{Width: 4, Stroke: light}, at.step(right, 16), at.step(right, 16+length))
	}
	c.line(Style{Width: 1.6}, Point{-3.5, -24}, Point{-0.5, -27.5}, Point{7, -15})
	return c.finish()
}
