package register

import (
	"cmp"
	"image"
	"math"
	"slices"

	"github.com/makiuchi-d/gozxing"
	"github.com/makiuchi-d/gozxing/qrcode/decoder"

	"github.com/gusset/gusset/internal/app/scan/layout"
	"github.com/gusset/gusset/internal/app/scan/raster"
)

// A page's code is 21 modules square. Three of its corners hold an eye, a black square inside a
// black ring, 7 modules across. Any line through an eye's centre meets black, white, black, white
// and black in the proportions 1:1:3:1:1, however the page is turned.
const (
	modules  = 21
	eyeInset = 3.5 // modules from the code's edges to the centre of an eye
	eyeSpan  = modules - 2*eyeInset
)

// A point is a complex number x + iy, with y downward.
type point = complex128

func length(p point) float64 { return math.Hypot(real(p), imag(p)) }

type eye struct {
	at     point
	module float64 // pixels
	rows   int     // that saw it
}

// Code is a page code that was read in a picture.
type Code struct {
	Token string
	index int
	eyes  [3]point // top left, top right and bottom left
}

// findEyes returns what looks like an eye, where shades below the threshold are black.
func findEyes(g *image.Gray, threshold uint8) (eyes []eye) {
	const most = 2000 // a picture with more is a pattern, not a page
	for y := 0; y < g.Rect.Dy() && len(eyes) < most; y++ {
		row := g.Pix[y*g.Stride:][:g.Rect.Dx()]
		var runs [5]int
		for x := 0; x < len(row); {
			start, black := x, row[x] < threshold
			for x < len(row) && (row[x] < threshold) == black {
				x++
			}
			runs = [5]int{runs[1], runs[2], runs[3], runs[4], x - start}
			if !black || !eyeLike(runs) {
				continue
			}
			found, ok := centreEye(g, threshold, x-runs[4]-runs[3]-runs[2]/2-1, y)
			if !ok {
				continue
			}
			i := slices.IndexFunc(eyes, func(e eye) bool { return length(e.at-found.at) < 1.5*e.module })
			if i < 0 {
				eyes = append(eyes, found)
				continue
			}
			e := &eyes[i]
			e.rows++
			e.at += (found.at - e.at) / complex(float64(e.rows), 0)
		}
	}
	return slices.DeleteFunc(eyes, func(e eye) bool { return e.rows < 2 })
}

// eyeLike compares distances between like edges, which do not change when the ink spreads.
func eyeLike(runs [5]int) bool {
	first, last := runs[0]+runs[1], runs[3]+runs[4]
	twelve := first + last + runs[1] + 2*runs[2] + runs[3] // modules
	near := func(pixels, modules int) bool {
		return 4*max(12*pixels-modules*twelve, modules*twelve-12*pixels) <= 3*twelve
	}
	return twelve >= 22 && runs[0] > 0 && near(first, 2) && near(last, 2) && near(runs[1]+runs[2], 4) && near(runs[2]+runs[3], 4)
}

// centreEye crosses a supposed eye down, across and aslant.
func centreEye(g *image.Gray, threshold uint8, x, y int) (eye, bool) {
	cross := func(dx, dy int) (middle, size float64, ok bool) {
		var runs [5]int
		var reach [2]int // to the outer edge of the ring, backward and forward
		for side, sign := range []int{-1, 1} {
			p := image.Pt(x+side*dx, y+side*dy)
			for ring := range 3 {
				for p.In(g.Rect) && (g.Pix[p.Y*g.Stride+p.X] < threshold) == (ring != 1) {
					runs[2+sign*ring]++
					reach[side]++
					p = p.Add(image.Pt(sign*dx, sign*dy))
				}
			}
		}
		return 1 + float64(reach[1]-reach[0])/2, float64(reach[0] + reach[1]), eyeLike(runs)
	}
	down, height, ok := cross(0, 1)
	if !ok {
		return eye{}, false
	}
	centreY := float64(y) + down
	y = int(centreY)
	across, width, ok := cross(1, 0)
	if !ok || width > 1.6*height || height > 1.6*width {
		return eye{}, false
	}
	centreX := float64(x) + across
	x = int(centreX)
	_, _, falling := cross(1, 1)
	_, _, rising := cross(1, -1)
	return eye{complex(centreX, centreY), (width + height) / 14, 1}, falling || rising
}

// readCodes tries every three eyes that stand at the corners of a square of the right size.
func readCodes(g *image.Gray, eyes []eye) (codes []Code) {
	const mostEyes, mostTries = 120, 200
	slices.SortStableFunc(eyes, func(a, b eye) int { return cmp.Compare(b.rows, a.rows) })
	eyes, tries := eyes[:min(len(eyes), mostEyes)], 0
	for _, corner := range eyes {
		// An eye that is turned by 45° measures √2 too wide.
		near := slices.DeleteFunc(slices.Clone(eyes), func(e eye) bool {
			span := length(e.at-corner.at) / corner.module
			return span < 0.55*eyeSpan || span > 1.35*eyeSpan
		})
		for _, right := range near {
			for _, below := range near {
				if turn := (below.at - corner.at) / (right.at - corner.at); length(turn-1i) > 0.45 || tries == mostTries {
					continue
				}
				tries++
				if code, ok := readCode(g, [3]point{corner.at, right.at, below.at}); ok {
					codes = append(codes, code)
				}
			}
		}
	}
	return codes
}

// readCode samples the modules between three eyes. Perspective moves the fourth corner a little, and
// blur shifts the shade that parts black from white, so it tries a few of each.
func readCode(g *image.Gray, eyes [3]point) (Code, bool) {
	across, down := eyes[1]-eyes[0], eyes[2]-eyes[0]
	for _, skew := range []point{0, 0.3, -0.3, 0.3i, -0.3i} { // modules
		var shades [modules * modules]float32
		var mean float32
		for i := range shades {
			u, v := (float64(i%modules)+0.5-eyeInset)/eyeSpan, (float64(i/modules)+0.5-eyeInset)/eyeSpan
			p := eyes[0] + across*complex(u, 0) + down*complex(v, 0) + across*skew*complex(u*v/eyeSpan, 0)
			shades[i] = raster.At(g, real(p), imag(p), 255)
			mean += shades[i] / float32(len(shades))
		}
		for _, level := range []float32{1, 0.85, 1.15} {
			bits, _ := gozxing.NewSquareBitMatrix(modules)
			for i, shade := range shades {
				if shade < level*mean {
					bits.Set(i%modules, i/modules)
				}
			}
			result, err := decoder.NewDecoder().DecodeWithoutHint(bits)
			if err != nil {
				continue
			}
			// A code that reads only in a mirror is showing through from the other side of the sheet.
			token, index, ours := layout.ParseCode(result.GetText())
			return Code{token, index, eyes}, ours && result.GetOther() == nil
		}
	}
	return Code{}, false
}
