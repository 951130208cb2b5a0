// Package network is the small convolutional network that tells which character is in a cell.
//
// Every layer is a 3×3 convolution. All but the last are followed by max(0, ·), and two of them then
// halve the picture by keeping the greatest of each 2×2 block. The last layer has one channel for each
// class, whose mean over the picture is the logarithm of that class's odds.
//
// The program in the folder train writes weights.bin. docs/scanning.md credits the handwriting.
package network

import (
	"bytes"
	_ "embed"
	"encoding/binary"
	"math"
	"slices"
	"sync"
)

// The size of an Input, in pixels.
const Width, Height = 32, 48

// Input is a cell with its surroundings, row by row: 0 for paper and about 1 for ink.
type Input [Width * Height]float32

// Classes holds a character for each thing that a cell can hold. The point is also the decimal comma.
const Classes = "0123456789-+." + string(Blank) + string(Struck)

// The classes that are not characters of a number.
const (
	Blank  = ' '
	Struck = '#' // crossed out, or anything else that is no part of a number
)

// Scores holds, for each class, the logarithm of its odds, up to a common constant.
type Scores [len(Classes)]float32

// Probabilities returns exp(s), scaled to add up to 1.
func (s Scores) Probabilities() (p [len(Classes)]float32) {
	top, sum := slices.Max(s[:]), float32(0)
	for i := range s {
		p[i] = float32(math.Exp(float64(max(s[i]-top, -40))))
		sum += p[i]
	}
	for i := range p {
		p[i] /= sum
	}
	return p
}

type layer struct {
	width, height int
	in, out       int // channels
	halves        bool
	weights       []float32 // by kernel row, kernel column, channel in, channel out
	biases        []float32
}

// Network is a set of weights. It is safe for concurrent use.
type Network struct{ layers []layer }

func untrained() *Network {
	n := &Network{}
	width, height, in := Width/2, Height/2, 4 // each 2×2 block of the input enters as one pixel of 4 channels
	for i, out := range []int{16, 32, 48, 48, 80, 80, tileColumns} {
		halves := i == 1 || i == 3
		n.layers = append(n.layers, layer{width, height, in, out, halves, make([]float32, 9*in*out), make([]float32, out)})
		if in = out; halves {
			width, height = width/2, height/2
		}
	}
	return n
}

//go:embed weights.bin
var weights []byte

// Trained returns the network that comes with Gusset.
var Trained = sync.OnceValue(func() *Network {
	n, err := Parse(weights)
	if err != nil {
		panic("network: weights.bin does not fit the layers")
	}
	return n
})

// Parse is the inverse of Bytes.
func Parse(data []byte) (*Network, error) {
	n, in := untrained(), bytes.NewReader(data)
	for _, l := range n.layers {
		steps, counts := make([]float32, l.out), make([]int8, len(l.weights))
		for _, part := range []any{l.biases, steps, counts} {
			if err := binary.Read(in, binary.LittleEndian, part); err != nil {
				return nil, err
			}
		}
		for i, count := range counts {
			l.weights[i] = float32(count) * steps[i%l.out]
		}
	}
	return n, nil
}

// Bytes returns the content of weights.bin. A weight takes one byte: it counts the steps of its output channel.
func (n *Network) Bytes() []byte {
	var out []byte
	for _, l := range n.layers {
		steps, counts := make([]float32, l.out), make([]int8, len(l.weights))
		for i, w := range l.weights {
			steps[i%l.out] = max(steps[i%l.out], w/127, -w/127, 1e-12)
		}
		for i, w := range l.weights {
			counts[i] = int8(math.Round(float64(w / steps[i%l.out])))
		}
		for _, part := range []any{l.biases, steps, counts} {
			out, _ = binary.Append(out, binary.LittleEndian, part)
		}
	}
	return out
}

// plane is a picture of several channels, pixel after pixel, inside a border of one pixel of zeros.
type plane struct {
	width, height, channels int
	at                      []float32
}

func newPlane(width, height, channels int) plane {
	return plane{width, height, channels, make([]float32, (width+2)*(height+2)*channels)}
}

// from returns the numbers from pixel (x, y) on. The border is at -1.
func (p plane) from(x, y int) []float32 { return p.at[((y+1)*(p.width+2)+x+1)*p.channels:] }

func (p plane) pixel(x, y int) []float32 { return p.from(x, y)[:p.channels] }

// convolve adds the convolution of in to out. The three pixels under one row of the kernel are
// contiguous, so a row of the picture is already the matrix to multiply, with rows that overlap.
func convolve(out, in plane, weights []float32) {
	k := 3 * in.channels
	for y := range out.height {
		for row := range 3 {
			addProduct(out.from(0, y), matrix{in.from(-1, y+row-1), in.channels, 1}, weights[row*k*out.channels:], out.width, k, out.channels)
		}
	}
}

// Reader runs a network. It holds the working space, so it is not safe for concurrent use.
type Reader struct {
	*Network
	ins, outs []plane // of each layer; one's output is the next one's input, unless it halves
}

// NewReader returns a reader of n.
func (n *Network) NewReader() *Reader {
	r := &Reader{Network: n}
	for i, l := range n.layers {
		if i > 0 && !n.layers[i-1].halves {
			r.ins = append(r.ins, r.outs[i-1])
		} else {
			r.ins = append(r.ins, newPlane(l.width, l.height, l.in))
		}
		r.outs = append(r.outs, newPlane(l.width, l.height, l.out))
	}
	return r
}

// Read returns the scores of a cell.
func (r *Reader) Read(input *Input) (s Scores) {
	for i, ink := range input {
		x, y := i%Width, i/Width
		r.ins[0].from(x/2, y/2)[y%2*2+x%2] = ink
	}
	last := len(r.layers) - 1
	for i, l := range r.layers {
		out := r.outs[i]
		for y := range l.height {
			for x := range l.width {
				copy(out.from(x, y), l.biases)
			}
		}
		convolve(out, r.ins[i], l.weights)
		if i < last {
			rectify(out.at)
		}
		if l.halves {
			halve(r.ins[i+1], out)
		}
	}
	out := r.outs[last]
	for i := 0; i < len(out.at); i += out.channels {
		for class := range s {
			s[class] += out.at[i+class] / float32(out.width*out.height)
		}
	}
	return s
}

// bits returns an integer that has the sign of x and, where that is positive, its order. Comparing
// these needs no branch, which the processor could not predict here.
func bits(x float32) int32 { return int32(math.Float32bits(x)) }

func rectify(values []float32) {
	for i, x := range values {
		values[i] = math.Float32frombits(uint32(max(bits(x), 0)))
	}
}

func halve(small, large plane) {
	for y := range small.height {
		for x := range small.width {
			a, b, c, d := large.pixel(2*x, 2*y), large.pixel(2*x+1, 2*y), large.pixel(2*x, 2*y+1), large.pixel(2*x+1, 2*y+1)
			to := small.pixel(x, y)
			for i := range to {
				to[i] = math.Float32frombits(uint32(max(bits(a[i]), bits(b[i]), bits(c[i]), bits(d[i]))))
			}
		}
	}
}
