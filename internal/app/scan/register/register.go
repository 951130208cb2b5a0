// Package register finds the codes in a picture of a page, and redraws the page upright and to scale.
package register

import (
	"cmp"
	"image"
	"math"
	"slices"

	"github.com/gusset/gusset/internal/app/scan/layout"
	"github.com/gusset/gusset/internal/app/scan/raster"
)

// Scale is that of a registered page, in pixels to the millimetre: about 200 dpi.
const Scale = 8

// Picture is what a scanner or a camera saw.
type Picture struct {
	Gray  *image.Gray // at no more than about 350 dpi
	Codes []Code

	even *image.Gray // the same under even light
	eyes []eye
}

// Look searches a picture for page codes.
func Look(g *image.Gray) *Picture {
	const longest, codesOfPage = 4200, 3
	long := func() int { return max(g.Rect.Dx(), g.Rect.Dy()) }
	g = raster.Shrink(g, (long()+longest-1)/longest)
	p := &Picture{Gray: g, even: raster.Flatten(g, long()/24)}
	// Most pages give all their codes at once. The others are dark, pale, or speckled by dithering.
	for _, attempt := range []struct {
		blur      float64
		threshold uint8
	}{{0, 150}, {0, 105}, {0, 195}, {float64(long()) / 2200, 160}} {
		smooth := raster.Blur(p.even, attempt.blur)
		eyes := findEyes(smooth, attempt.threshold)
		p.eyes = append(p.eyes, eyes...)
		for _, code := range readCodes(smooth, eyes) {
			if !slices.ContainsFunc(p.Codes, func(c Code) bool { return length(c.eyes[0]-code.eyes[0]) < length(c.eyes[0]-c.eyes[1]) }) {
				p.Codes = append(p.Codes, code)
			}
		}
		if len(p.Codes) >= codesOfPage {
			break
		}
	}
	return p
}

// Token returns the page that the codes name, or "" if there are none or they disagree. Another sheet
// may show a corner from under the page, which then counts only if all its own codes can be read.
func (p *Picture) Token() string {
	const whole = 3
	counts := map[string]int{}
	for _, c := range p.Codes {
		counts[c.Token]++
	}
	for token, count := range counts {
		if count == len(p.Codes) && count <= whole || count == whole && len(p.Codes) < 2*whole {
			return token
		}
	}
	return ""
}

// Blank reports whether nothing is written or printed on the page, dust, holes and edges aside.
func (p *Picture) Blank() bool {
	const blocks, dark, most = 600, 205, 30 // a block is about half a millimetre
	small := raster.Shrink(p.even, max(p.even.Rect.Dx(), p.even.Rect.Dy())/blocks)
	inner, inked := small.Rect.Inset(min(small.Rect.Dx(), small.Rect.Dy())/12), 0
	for y := inner.Min.Y; y < inner.Max.Y-1; y++ {
		for x := inner.Min.X; x < inner.Max.X-1; x++ {
			i := y*small.Stride + x
			if small.Pix[i] < dark && min(small.Pix[i+1], small.Pix[i+small.Stride]) < dark {
				inked++
			}
		}
	}
	return len(p.Codes) == 0 && inked <= most
}

// Register redraws the picture as the printed page, from its codes of that token. It fails unless
// the page's other landmarks bear the codes out.
func (p *Picture) Register(page layout.Page, token string) (raster.Sheet, bool) {
	var matches []match
	for _, c := range p.Codes {
		if c.Token == token && c.index < len(page.Codes) {
			for i, printed := range eyesOf(page.Codes[c.index]) {
				matches = append(matches, match{printed, c.eyes[i]})
			}
		}
	}
	h, found := p.extend(page, matches)
	const enough = 6 // two codes, or one and three more landmarks
	if found < enough {
		return raster.Sheet{}, false
	}
	return p.redraw(page, h), true
}

// Force redraws the picture as a page that a person says it is. Without codes, it takes the page to
// fill the picture, turned whichever way finds the most landmarks.
func (p *Picture) Force(page layout.Page) raster.Sheet {
	if sheet, ok := p.Register(page, p.Token()); ok {
		return sheet
	}
	rectangle := func(w, h float64) []point { return []point{0, complex(w, 0), complex(w, h), complex(0, h)} }
	printed, seen := rectangle(page.Size[0], page.Size[1]), rectangle(float64(p.Gray.Rect.Dx()), float64(p.Gray.Rect.Dy()))
	var best homography
	most := -1
	for turn := range 4 {
		if lying := p.Gray.Rect.Dx() > p.Gray.Rect.Dy(); lying != (turn%2 == 1) {
			continue
		}
		var corners, marks []match
		for i := range printed {
			corners = append(corners, match{printed[i], seen[(i+turn)%4]})
		}
		h, _ := fit(corners)
		for _, l := range landmarks(page) {
			if at, ok := p.find(l, h, 14); ok && l.side > 0 {
				marks = append(marks, match{l.at, at})
			}
		}
		closer, found := p.extend(page, marks)
		if found >= 3 {
			h = closer
		}
		if found = max(found, len(marks)); found > most {
			best, most = h, found
		}
	}
	return p.redraw(page, best)
}

func (p *Picture) redraw(page layout.Page, h homography) raster.Sheet {
	return raster.Sheet{Scale: Scale, Gray: raster.Warp(p.even, int(page.Size[0]*Scale+0.5), int(page.Size[1]*Scale+0.5), 255, func(x, y float64) (float64, float64) {
		seen := h.apply(complex(x/Scale, y/Scale))
		return real(seen), imag(seen)
	})}
}

// landmark is the centre of a mark of that side, or of an eye if the side is zero.
type landmark struct {
	at   point
	side float64
}

func eyesOf(code layout.Rect) [3]point {
	module := code[2] / modules
	first := complex(code[0]+eyeInset*module, code[1]+eyeInset*module)
	return [3]point{first, first + complex(eyeSpan*module, 0), first + complex(0, eyeSpan*module)}
}

func landmarks(page layout.Page) (all []landmark) {
	for _, code := range page.Codes {
		for _, at := range eyesOf(code) {
			all = append(all, landmark{at, 0})
		}
	}
	for _, mark := range page.Marks {
		all = append(all, landmark{complex(mark.Centre()), mark[2]})
	}
	return all
}

// extend looks for the landmarks that are not matched yet: marks before eyes, and the nearest first,
// since each one that it finds improves the guess at the next. It returns the final fit and how many points bear it out.
func (p *Picture) extend(page layout.Page, matches []match) (homography, int) {
	const worst = 3.5 // mm that a landmark may be off the fit, on paper that curls
	gap := func(l landmark) float64 {
		least := math.Inf(1)
		for _, m := range matches {
			least = min(least, length(m.printed-l.at))
		}
		return least
	}
	misfit := func(h homography, matches []match) bool {
		return slices.ContainsFunc(matches, func(m match) bool { return !(length(h.apply(m.printed)-m.seen) < worst*h.scale(m.printed)) })
	}
	h, ok := fit(matches)
	if !ok || misfit(h, matches) {
		return h, 0
	}
	for left := landmarks(page); len(left) > 0; left = left[1:] {
		slices.SortStableFunc(left, func(a, b landmark) int { return cmp.Or(cmp.Compare(b.side, a.side), cmp.Compare(gap(a), gap(b))) })
		next := left[0]
		reach := 2 + 0.2*gap(next)
		if next.side == 0 { // it must not be taken for another eye of its code
			reach = min(reach, 4)
		}
		if seen, found := p.find(next, h, reach); found && gap(next) > 0 {
			more := append(matches, match{next.at, seen})
			if closer, ok := fit(more); ok && !misfit(closer, more) {
				h, matches = closer, more
			}
		}
	}
	return h, len(matches)
}

// find returns the likeness of a landmark that is nearest to where h puts it, within reach millimetres.
func (p *Picture) find(l landmark, h homography, reach float64) (point, bool) {
	guess, scale := h.apply(l.at), h.scale(l.at)
	var candidates []point
	if l.side > 0 {
		candidates = squares(p.even, guess, (reach+l.side)*scale, l.side*scale)
	} else {
		for _, e := range p.eyes {
			candidates = append(candidates, e.at)
		}
	}
	if len(candidates) == 0 {
		return 0, false
	}
	nearest := slices.MinFunc(candidates, func(a, b point) int { return cmp.Compare(length(a-guess), length(b-guess)) })
	return nearest, length(nearest-guess) < reach*scale
}

// squares returns the centres of the solid black squares of about that side, within reach pixels of a point.
func squares(g *image.Gray, near point, reach, side float64) (centres []point) {
	const black = 140
	if !(length(near) < 1e5 && reach < 1e5) {
		return nil
	}
	window := image.Rect(int(real(near)-reach), int(imag(near)-reach), int(real(near)+reach), int(imag(near)+reach)).Intersect(g.Rect)
	visited := make([]bool, window.Dx()*window.Dy())
	var blob []image.Point
	join := func(p image.Point) {
		if i := (p.Y-window.Min.Y)*window.Dx() + p.X - window.Min.X; p.In(window) && !visited[i] && g.Pix[p.Y*g.Stride+p.X] < black {
			visited[i], blob = true, append(blob, p)
		}
	}
	for y := window.Min.Y; y < window.Max.Y; y += 2 {
		for x := window.Min.X; x < window.Max.X; x += 2 {
			blob = blob[:0]
			join(image.Pt(x, y))
			var sum point
			var sumOfSquares float64
			for i := 0; i < len(blob); i++ {
				p := blob[i]
				sum, sumOfSquares = sum+complex(float64(p.X), float64(p.Y)), sumOfSquares+float64(p.X*p.X+p.Y*p.Y)
				for _, step := range [...]image.Point{{1, 0}, {-1, 0}, {0, 1}, {0, -1}} {
					join(p.Add(step))
				}
			}
			area := float64(len(blob))
			if area < 0.5*side*side || area > 1.8*side*side {
				continue
			}
			// The polar moment of a square of area A about its centre is A²/6. A looser shape has more.
			centre := sum / complex(area, 0)
			if moment := sumOfSquares - area*length(centre)*length(centre); moment < 1.15*area*area/6 {
				centres = append(centres, centre+0.5+0.5i)
			}
		}
	}
	return centres
}
