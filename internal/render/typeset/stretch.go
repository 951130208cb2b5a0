package typeset

// This file draws the signs that grow with what they hold.

func line(x, y float64) Segment { return Segment{To: Point{x, y}} }

func curve(x1, y1, x2, y2, x, y float64) Segment {
	return Segment{Point{x, y}, true, Point{x1, y1}, Point{x2, y2}}
}

// reach returns how far an item extends from the axis.
func (it item) reach(st style) float64 { return max(it.height-st.axis(), it.depth+st.axis()) }

// fenced puts the delimiters of n around its body, which has just been drawn.
func (s *setter) fenced(body item, n *node, st style) item {
	whole, reach := item{from: body.from}, body.reach(st)
	s.append(&whole, s.delimiter(n.left, reach, st))
	s.append(&whole, body)
	s.append(&whole, s.delimiter(n.right, reach, st))
	return s.end(whole)
}

// delimiter draws a bracket that covers reach on both sides of the axis.
func (s *setter) delimiter(sign string, reach float64, st style) item {
	em := st.em()
	if sign == "" || reach <= 0.63*em {
		return s.text(sign, Regular, em)
	}
	it, half, side := s.begin(), reach+0.06*em, 0.1*em
	var outline Outline
	var width float64
	switch sign {
	case "(", ")":
		width = min(0.2*em+0.11*half, 0.55*em)
		outline = parenthesis(width, half, 0.085*em)
	case "[", "]":
		width = 0.27 * em
		outline = bracket(width, half, 0.06*em)
	case "{", "}":
		width = min(0.36*em+0.04*half, 0.52*em)
		outline = brace(width, half, 0.08*em)
	case "⟨", "⟩":
		width = 0.35 * em
		thick := 0.055 * em
		outline = Outline{line(width-thick, -half), line(0, 0), line(width-thick, half), line(width, half), line(thick, 0), line(width, -half)}
	default:
		s.rule(&it, side, -half-st.axis(), st.thickness(), 2*half)
		width = st.thickness()
		if sign == "‖" {
			s.rule(&it, side+0.15*em, -half-st.axis(), st.thickness(), 2*half)
			width += 0.15 * em
		}
	}
	if outline != nil {
		if sign == ")" || sign == "]" || sign == "}" || sign == "⟩" {
			outline.transform(-1, 1, width+0.04*em, -st.axis())
		} else {
			outline.transform(1, 1, 2*side-0.1*em, -st.axis())
		}
		s.Outlines = append(s.Outlines, outline)
		width -= 0.06 * em
	}
	it.width, it.height, it.depth = width+2*side, half+st.axis(), half-st.axis()
	return s.end(it)
}

// The left-hand outlines below span x from 0 to w and y from -h to h; t is their stroke.

func parenthesis(w, h, t float64) Outline {
	tip, bend := 0.3*t, min(h, 5*w)
	straight := h - bend
	return Outline{
		line(w-tip, -h),
		curve(0.3*w, -straight-0.72*bend, 0, -straight-0.4*bend, 0, -straight),
		line(0, straight),
		curve(0, straight+0.4*bend, 0.3*w, straight+0.72*bend, w-tip, h),
		line(w, h-tip),
		curve(0.3*w+t, straight+0.7*bend, t, straight+0.4*bend, t, straight),
		line(t, -straight),
		curve(t, -straight-0.4*bend, 0.3*w+t, -straight-0.7*bend, w, tip-h),
	}
}

func bracket(w, h, t float64) Outline {
	serif := 0.7 * t
	return Outline{
		line(w, -h), line(0, -h), line(0, h), line(w, h),
		line(w, h-serif), line(t, h-serif), line(t, serif-h), line(w, serif-h),
	}
}

func brace(w, h, t float64) Outline {
	a, b := (w-t)/2, (w+t)/2 // the edges of its stems
	r, tip := min(0.75*w, h/2.2), 0.15*t
	return Outline{
		line(w, -h),
		curve(b, -h, a, 0.4*r-h, a, r-h), line(a, -r), curve(a, -0.45*r, 0.7*a, -0.15*r, 0, -tip),
		line(0, tip),
		curve(0.7*a, 0.15*r, a, 0.45*r, a, r), line(a, h-r), curve(a, h-0.4*r, b, h, w, h),
		line(w, h-2*tip),
		curve(b+0.3*a, h-0.15*r, b, h-0.45*r, b, h-r), line(b, r), curve(b, 0.4*r, a, 0.1*r, 0.25*a, 0),
		curve(a, -0.1*r, b, -0.4*r, b, -r), line(b, r-h), curve(b, 0.45*r-h, b+0.3*a, 0.15*r-h, w, 2*tip-h),
	}
}

func (s *setter) root(n *node, st style) item {
	whole, em, t := s.begin(), st.em(), st.thickness()
	body := s.row(n.body, st)
	top, bottom := -max(body.height, 0.6*em)-0.13*em-t, body.depth+0.06*em
	tall := bottom - top
	hook := bottom - min(0.52*tall, 0.75*em)
	w := min(0.46*em+0.12*tall, 0.85*em)
	x := 0.05 * em
	if n.upper != nil {
		index := s.row(n.upper, style{st.base, inSecondScript})
		x = max(x, index.width-0.45*w)
		s.place(&whole, index, x+0.5*w-index.width, hook-0.12*em)
	}
	end := w + body.width + 0.1*em
	sign := Outline{
		line(0, hook+0.11*em), line(0.24*w, hook), line(0.5*w, bottom-0.19*tall*min(1, em/tall)),
		line(w-0.7*t, top), line(end, top), line(end, top+t), line(w, top+t),
		line(0.5*w, bottom), line(0.45*w, bottom), line(0.13*w, hook+0.1*em), line(0.025*w, hook+0.14*em),
	}
	sign.transform(1, 1, x, 0)
	s.Outlines = append(s.Outlines, sign)
	s.place(&whole, body, x+w+0.03*em, 0)
	whole.width, whole.height, whole.depth = x+end+0.07*em, max(whole.height, -top), bottom
	return s.end(whole)
}

func (s *setter) integral(st style) item {
	it, em := s.begin(), st.em()
	h, w := 0.58*em, 0.5*em
	if st.level == displayed {
		h, w = 1.05*em, 0.72*em
	}
	t, c, r := 0.045*em, w/2, 0.055*em
	sign := Outline{line(-t, 0)}
	for _, k := range []float64{1, -1} { // the lower half is the upper one, turned
		half := Outline{
			curve(0.2*c-t, -0.55*h, 0.3*c-t, -h, c-1.5*r, -h),
			curve(c, -h, c+0.3*r, 2.3*r-h, c-r, 2.3*r-h),
			curve(c-2.2*r, 2.3*r-h, c-1.6*r, 0.6*r-h, c-1.9*r, 0.6*r-h),
			curve(0.35*c, 0.6*r-h, 0.2*c+t, -0.5*h, t, 0),
		}
		half.transform(k, k, 0, 0)
		sign = append(sign, half...)
	}
	sign.transform(1, 1, c+0.05*em, -st.axis())
	s.Outlines = append(s.Outlines, sign)
	it.width, it.height, it.depth, it.slant = w+0.1*em, h+st.axis(), h-st.axis(), 0.5*w
	return s.end(it)
}
