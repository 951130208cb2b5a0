package editor

import "testing"

func TestThePathAndTheMassesFollowTheMembers(t *testing.T) {
	d := Open(`format = 1
kind = "beam"
[nodes]
A = [0, 0]
B = [4, 0]
C = [6, 0]
[elements]
AB = ["A", "B"]
BC = ["B", "C"]
[supports]
A = "fixed"
[masses]
B = "2 t"
C = "1 t"
[moving]
path = ["AB", "BC"]
`, false)
	d = play(t, d, click("erase", 5, 0), click("roller", 2, 0))
	if d.Fault != nil || len(d.model.Masses) != 1 || len(d.model.Moving.Path) != 2 || len(d.model.Elements) != 2 {
		t.Errorf("%v\n%s", d.Fault, d.Text)
	}
}
