package memo

import "testing"

func TestKeepsWhatIsUsedAndForgetsTheRest(t *testing.T) {
	cache := Cache[int, int]{Budget: 10, Weigh: func(int, int) int { return 1 }}
	computed := map[int]int{}
	square := func(n int) {
		if got := cache.Get(n, func() int { computed[n]++; return n * n }); got != n*n {
			t.Fatalf("square of %d = %d", n, got)
		}
	}
	for n := 1; n < 100; n++ {
		square(0)
		square(n)
	}
	square(1)
	if computed[0] != 1 || computed[1] != 2 {
		t.Errorf("the busy key was computed %d times, want 1; the idle one %d, want 2", computed[0], computed[1])
	}
}
