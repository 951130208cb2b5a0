package moving

import (
	"cmp"
	"math"
	"slices"

	"github.com/gusset/gusset/internal/solver/steps"
)

// tie is the relative difference under which two places, or two values, are the same.
const tie = 1e-9

// vehicle is the axles of one variant.
type vehicle struct{ loads, offsets []float64 }

func (w *work) vehicle(v *steps.Values) (t vehicle) {
	for _, axle := range w.axles {
		t.loads, t.offsets = append(t.loads, v.Eval(axle.Load)), append(t.offsets, v.Eval(axle.Offset))
	}
	return t
}

// headings returns +1, for axles that follow each other from left to right, and -1 unless that is the same.
func (t vehicle) headings() []int {
	last := len(t.loads) - 1
	for i, load := range t.loads {
		if load != t.loads[last-i] || math.Abs(t.offsets[i]+t.offsets[last-i]-t.offsets[last]) > tie*t.offsets[last] {
			return []int{+1, -1}
		}
	}
	return []int{+1}
}

// stance is a vehicle that is placed by one of its axles.
type stance struct{ heading, axle int }

func (t vehicle) stances() (all []stance) {
	for _, heading := range t.headings() {
		for axle := range t.loads {
			all = append(all, stance{heading, axle})
		}
	}
	return all
}

// from returns how far an axle is to the right of the one that places the vehicle.
func (t vehicle) from(s stance, axle int) float64 {
	return float64(s.heading) * (t.offsets[axle] - t.offsets[s.axle])
}

// from is the same as a formula, with its sign in front.
func (w *work) from(s stance, axle int) *node {
	if axle == s.axle {
		return zero
	}
	gap := sub(w.axles[max(axle, s.axle)].Offset, w.axles[min(axle, s.axle)].Offset)
	return signed(s.heading*(axle-s.axle), gap)
}

// lean says how an axle counts where the effect jumps: as just to the left (-1) or right (+1) of its
// place. At an end of the path that may take it off, unless the ends hold it.
type lean struct {
	side int
	held bool
}

var leans = []lean{{+1, true}, {-1, true}, {+1, false}, {-1, false}}

// spot is where an axle is among some keys: on the key of that index, or past it. Off the path, it is
// past the last key, or past the key -1.
type spot struct {
	key  int
	past bool
}

// locate finds the spot of an abscissa among keys, of which two may coincide.
func locate(keys []float64, x float64, how lean) spot {
	last := len(keys) - 1
	slack := tie * (keys[last] - keys[0])
	low, _ := slices.BinarySearch(keys, x-slack)
	high, _ := slices.BinarySearch(keys, x+slack)
	switch {
	case low == high, low == 0 && how == lean{-1, false}:
		return spot{low - 1, true}
	case high > last && how == lean{+1, false}:
		return spot{last, true}
	case how.side < 0:
		return spot{key: low}
	}
	return spot{key: high - 1}
}

func (s spot) off(keys int) bool { return s.past && (s.key < 0 || s.key == keys-1) }

// position is a vehicle with one axle at a key of a line.
type position struct {
	stance
	key   int
	spots []spot // by axle
}

// polyline is an influence line in numbers.
type polyline struct{ xs, ys []float64 }

func (l *line) polyline(v *steps.Values) (p polyline) {
	for _, k := range l.keys {
		p.xs, p.ys = append(p.xs, v.Eval(k.X)), append(p.ys, v.Value(k.ordinate))
	}
	return p
}

func (p polyline) at(s spot, x float64) float64 {
	switch i := s.key; {
	case s.off(len(p.xs)):
		return 0
	case s.past:
		return p.ys[i] + (p.ys[i+1]-p.ys[i])*(x-p.xs[i])/(p.xs[i+1]-p.xs[i])
	default:
		return p.ys[i]
	}
}

// trial is a position with its effect, times the sense that is sought.
type trial struct {
	position
	value float64
}

// trials returns the best way to put each axle at each key, the highest keys first, and the size under
// which two of their values are the same.
func (p polyline) trials(t vehicle, sense int) (trials []trial, noise float64) {
	keys := make([]int, len(p.xs))
	for i := range keys {
		keys[i] = i
	}
	noise = tie * max(slices.Max(p.ys), -slices.Min(p.ys))
	slices.SortStableFunc(keys, func(a, b int) int {
		if math.Abs(p.ys[a]-p.ys[b]) <= noise {
			return 0
		}
		return sense * cmp.Compare(p.ys[b], p.ys[a])
	})
	noise *= slices.Max(t.loads)

	spots := make([]spot, len(t.loads))
	for _, key := range keys {
		for _, s := range t.stances() {
			best := trial{value: math.Inf(-1)}
			for _, how := range leans {
				sum := 0.0
				for axle, load := range t.loads {
					x := p.xs[key] + t.from(s, axle)
					spots[axle] = locate(p.xs, x, how)
					sum += float64(sense) * load * p.at(spots[axle], x)
				}
				if own := spots[s.axle]; sum > best.value+noise && (own.past || own.key == key) {
					best = trial{position{s, key, slices.Clone(spots)}, sum}
				}
			}
			if best.spots != nil {
				trials = append(trials, best)
			}
		}
	}
	return trials, noise
}

// highest returns the first of the trials that none exceeds.
func highest(trials []trial, noise float64) trial {
	best := trials[0]
	for _, t := range trials {
		if t.value > best.value+noise {
			best = t
		}
	}
	return best
}

// survey is the outcome of trying a vehicle on a line.
type survey struct {
	worst *position // nil if no position gives an effect of the sense that is sought
	peak  int       // the key of the extreme ordinate
	// shown are the best of those that a student tries: an axle at a summit of the line. The worst is among them.
	shown []position
	// oneWay is the worst for a vehicle that faces the other way, if that gives less.
	oneWay *position
}

func (p polyline) survey(t vehicle, sense int) (s survey) {
	const mostShown = 4
	trials, noise := p.trials(t, sense)
	worst := highest(trials, noise)
	if worst.value <= noise {
		return s
	}
	s.worst, s.peak = &worst.position, trials[0].key
	if others := slices.DeleteFunc(slices.Clone(trials), func(o trial) bool { return o.heading == worst.heading }); len(others) > 0 {
		if other := highest(others, noise); other.value < worst.value-noise {
			s.oneWay = &other.position
		}
	}

	height := func(key int) float64 {
		if key < 0 || key == len(p.ys) {
			return 0
		}
		return float64(sense) * p.ys[key]
	}
	trials = slices.DeleteFunc(trials, func(o trial) bool {
		summit := height(o.key) > max(0, height(o.key-1)) && height(o.key) >= height(o.key+1)
		return !summit && (o.stance != worst.stance || o.key != worst.key)
	})
	for i, o := range trials {
		better := 0
		for j, other := range trials {
			if other.value > o.value+noise || j < i && other.value >= o.value-noise {
				better++
			}
		}
		if better < mostShown {
			s.shown = append(s.shown, o.position)
		}
	}
	return s
}
