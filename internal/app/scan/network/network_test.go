package network

import (
	"bytes"
	"math"
	"math/rand/v2"
	"testing"
)

func noise(random *rand.Rand, n int) []float32 {
	values := make([]float32, n)
	for i := range values {
		values[i] = random.Float32()
	}
	return values
}

func TestProductFollowsItsDefinition(t *testing.T) {
	const m, k, n = 8, 7, 32
	random := rand.New(rand.NewPCG(1, 2))
	defer func(was bool) { vectorized = was }(vectorized)
	for _, vectorized = range []bool{vectorized, false} {
		for _, a := range []matrix{{noise(random, m*k), k, 1}, {noise(random, m*k), 1, m}, {noise(random, m*k), 2, 1}} {
			b, c := noise(random, k*n), noise(random, m*n)
			want := append([]float32{}, c...)
			addProduct(c, a, b, m, k, n)
			for i := range want {
				for p := range k {
					want[i] += a.at[i/n*a.down+p*a.across] * b[p*n+i%n]
				}
				if math.Abs(float64(c[i]-want[i])) > 1e-5 {
					t.Fatalf("vectorized %v, entry %d: got %v, want %v", vectorized, i, c[i], want[i])
				}
			}
		}
	}
}

// A small step along the gradient g changes the loss by the step times |g|².
func TestGradientMatchesFiniteDifferences(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	trainer, input := NewTrainer(Random(random)), Input(noise(random, Width*Height))
	trainer.Learn(&input, 5)
	for i, l := range trainer.layers {
		for part, pair := range [][2][]float32{{l.weights, trainer.slopes.layers[i].weights}, {l.biases, trainer.slopes.layers[i].biases}} {
			values, gradient := pair[0], pair[1]
			var squares float32
			for _, g := range gradient {
				squares += g * g
			}
			move := func(change float32) float64 {
				for j, g := range gradient {
					values[j] += change * g / squares
				}
				return -math.Log(float64(trainer.Read(&input).Probabilities()[5]))
			}
			above, below := move(0.002), move(-0.004)
			move(0.002)
			if ratio := (above - below) / 0.004; !(math.Abs(ratio-1) < 0.05) {
				t.Errorf("layer %d, part %d: the loss changes %.3f times as much as the gradient says", i, part, ratio)
			}
		}
	}
}

func TestWeightsAreReadAsTheyWereWritten(t *testing.T) {
	if again := Trained().Bytes(); len(again) != len(weights) || !bytes.Equal(again[len(again)-9999:], weights[len(weights)-9999:]) {
		t.Error("weights.bin does not survive being read and written")
	}
}
