package store

import (
	"maps"
	"slices"
	"time"
)

// LateAnswer is an answer that arrived after the exam had closed. It is kept after a refusal, so
// that a device which sends it again does not raise the question again.
type LateAnswer struct {
	Answer
	Delivered time.Time `json:"delivered"`
	Refused   bool      `json:"refused,omitempty"`
}

// KeepLate sets aside the answers that would change the paper.
func (p *Paper) KeepLate(answers map[string]Answer, now time.Time) {
	for box, sent := range answers {
		held, late := p.Answers[box], p.Late[box]
		if sent.Stamp <= max(held.Stamp, late.Stamp) || sent.Text == held.Text && late.Stamp == 0 {
			continue
		}
		if p.Late == nil {
			p.Late = map[string]LateAnswer{}
		}
		p.Late[box] = LateAnswer{Answer: sent, Delivered: now.UTC()}
	}
}

// Undecided returns the boxes whose late answer waits for the teacher.
func (p *Paper) Undecided() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(p.Late)), func(box string) bool {
		late, held := p.Late[box], p.Answers[box]
		return late.Refused || late.Stamp <= held.Stamp || late.Text == held.Text
	})
}

// DecideLate makes a late answer count, or refuses it.
func (p *Paper) DecideLate(box string, accept bool, now time.Time) {
	late := p.Late[box]
	if accept {
		p.Merge(map[string]Answer{box: late.Answer}, now)
	}
	late.Refused = !accept
	p.Late[box] = late
}
