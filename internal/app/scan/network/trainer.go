package network

import (
	"math"
	"math/rand/v2"
	"slices"
)

// Trainer fits a network to examples, by descending the gradient of −log(probability of the right class).
type Trainer struct {
	*Reader
	slopes   *Reader     // its weights and planes hold the loss's derivatives by those of Reader
	momentum *Network    // the running sum of past derivatives
	flipped  [][]float32 // each layer's kernel, turned half a turn and with its channels swapped
}

// Random returns a network to start from, scaled so that every layer passes on a signal of the same size.
func Random(random *rand.Rand) *Network {
	n := untrained()
	for _, l := range n.layers {
		for i := range l.weights {
			l.weights[i] = float32(random.NormFloat64() * math.Sqrt(2/float64(9*l.in)))
		}
	}
	return n
}

// NewTrainer returns a trainer that changes n.
func NewTrainer(n *Network) *Trainer {
	t := &Trainer{Reader: n.NewReader(), slopes: untrained().NewReader(), momentum: untrained()}
	for _, l := range t.layers {
		t.flipped = append(t.flipped, make([]float32, len(l.weights)))
	}
	t.flip()
	return t
}

// flip prepares the way back: the derivative of a convolution by its input is a convolution by the flipped kernel.
func (t *Trainer) flip() {
	for i, l := range t.layers {
		for tap := range 9 {
			for in := range l.in {
				for out := range l.out {
					t.flipped[i][((8-tap)*l.out+out)*l.in+in] = l.weights[(tap*l.in+in)*l.out+out]
				}
			}
		}
	}
}

// Learn adds the gradient of one example to those that the next Step will use, and returns its loss.
func (t *Trainer) Learn(input *Input, class int) (loss float64) {
	p := t.Read(input).Probabilities()
	loss = -math.Log(float64(p[class]))
	if p[class] > 0.997 { // there is next to nothing to learn, and most examples are soon like this
		return loss
	}
	p[class]--
	top := t.slopes.outs[len(t.layers)-1]
	for y := range top.height {
		for x := range top.width {
			for i := range p {
				top.from(x, y)[i] = p[i] / float32(top.width*top.height)
			}
		}
	}
	for i, l := range slices.Backward(t.slopes.layers) {
		in, slope := t.ins[i], t.slopes.outs[i]
		// The border of slope is zero, so its rows can be summed over as one long row.
		k, pixels := 3*l.in, l.height*(l.width+2)-2
		for row := range 3 {
			addProduct(l.weights[row*k*l.out:], matrix{in.from(-1, row-1), 1, l.in}, slope.from(0, 0), k, pixels, l.out)
		}
		for at := slope.at; len(at) > 0; at = at[l.out:] {
			for j, s := range at[:l.out] {
				l.biases[j] += s
			}
		}
		if i > 0 {
			t.passBack(i)
		}
	}
	return loss
}

// passBack works out the derivatives by the output of the layer below layer i.
func (t *Trainer) passBack(i int) {
	in, slope := t.ins[i], t.slopes.ins[i]
	clear(slope.at)
	convolve(slope, t.slopes.outs[i], t.flipped[i])
	for j, x := range in.at { // nothing passes where max(0, ·) gave zero
		slope.at[j] = keepIf(slope.at[j], -bits(x)>>31)
	}
	if !t.layers[i-1].halves {
		return
	}
	large := t.outs[i-1]
	for y := range large.height {
		for x := range large.width {
			kept, from, to := in.pixel(x/2, y/2), slope.pixel(x/2, y/2), t.slopes.outs[i-1].pixel(x, y)
			for j, value := range large.pixel(x, y) { // only the greatest of a block counted
				to[j] = keepIf(from[j], ^((bits(value) - bits(kept[j])) >> 31))
			}
		}
	}
}

// keepIf returns x if the mask is all ones, and zero if it is zero.
func keepIf(x float32, mask int32) float32 { return math.Float32frombits(uint32(bits(x) & mask)) }

// Step moves the weights by the method known as Muon: along the gradient with momentum, after its
// singular values have all been brought near 1, so that rare features are learnt as fast as common ones.
func (t *Trainer) Step(rate float32) {
	const memory, decay, biasRate = 0.9, 0.03, 0.3
	direction := func(slopes, momentum []float32) []float32 {
		var squares float64
		for i, s := range slopes {
			momentum[i] = memory*momentum[i] + s
			slopes[i] += memory * momentum[i]
			squares += float64(slopes[i]) * float64(slopes[i])
		}
		norm := float32(math.Sqrt(squares) + 1e-12)
		for i := range slopes {
			slopes[i] /= norm
		}
		return slopes
	}
	for i, l := range t.layers {
		slopes, momentum := t.slopes.layers[i], t.momentum.layers[i]
		for j, d := range orthogonalize(direction(slopes.weights, momentum.weights), 9*l.in, l.out) {
			l.weights[j] -= rate * (d + decay*l.weights[j])
		}
		for j, d := range direction(slopes.biases, momentum.biases) {
			l.biases[j] -= rate * biasRate * d
		}
		clear(slopes.weights)
		clear(slopes.biases)
	}
	t.flip()
}

// orthogonalize takes an m×n matrix of norm 1 through the Newton–Schulz iteration
// X ← X (a + b XᵀX + c (XᵀX)²), which leaves its singular vectors and takes its singular values near 1.
func orthogonalize(x []float32, m, n int) []float32 {
	const a, b, c = 3.4445, -4.7750, 2.0315
	for range 5 {
		gram, factor, next := make([]float32, n*n), make([]float32, n*n), make([]float32, m*n)
		addProduct(gram, matrix{x, 1, n}, x, n, m, n)
		addProduct(factor, matrix{gram, n, 1}, gram, n, n, n)
		for i := range factor {
			factor[i] = c*factor[i] + b*gram[i]
		}
		for i := range n {
			factor[i*n+i] += a
		}
		addProduct(next, matrix{x, n, 1}, factor, m, n, n)
		x = next
	}
	return x
}
