package table

import (
	"strings"

	"github.com/gusset/gusset/internal/base/memo"
)

var (
	plainNumber  = memo.Pattern(`^-?\d+[.,]\d+(?:[eE][-+]?\d+)?$`)
	commaOrGroup = memo.Pattern(`^-?[1-9]\d{0,2},\d{3}$`)
)

// decimalMarks counts the numbers whose decimal mark is beyond doubt.
type decimalMarks struct{ commas, points int }

func (m decimalMarks) plus(n decimalMarks) decimalMarks {
	return decimalMarks{m.commas + n.commas, m.points + n.points}
}

func marksOf(answers []Answer) (m decimalMarks) {
	for _, a := range answers {
		switch {
		case !plainNumber().MatchString(a.Text) || commaOrGroup().MatchString(a.Text):
		case strings.Contains(a.Text, ","):
			m.commas++
		default:
			m.points++
		}
	}
	return m
}

// settleCommas reads "1,125" as a decimal in a file separated by semicolons, unless the student's
// other numbers have decimal points and no decimal comma. For a student who has no others, most
// of the file's numbers decide.
func settleCommas(entries []Entry) {
	var file decimalMarks
	students := map[Student]decimalMarks{}
	for _, e := range entries {
		if found := marksOf(e.Answers); found != (decimalMarks{}) {
			students[e.Who], file = students[e.Who].plus(found), file.plus(found)
		}
	}
	for _, e := range entries {
		if own, told := students[e.Who]; told && own.commas == 0 || !told && file.points > file.commas {
			continue
		}
		for i, answer := range e.Answers {
			if commaOrGroup().MatchString(answer.Text) {
				e.Answers[i].Text = strings.Replace(answer.Text, ",", ".", 1)
			}
		}
	}
}
