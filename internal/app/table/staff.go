package table

import (
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/base/memo"
)

// This file tells the rows of a class list that are not students.

// The words of the roles that Gradescope, Moodle, Canvas, Brightspace and ILIAS give, without accents.
var (
	staffRole = memo.Pattern(`\b(?:instructor|teacher|ta|assistante?|(?:kurs)?tutor(?:in)?|reader|grader|marker|staff|lecturer|professor|designer|observer|manager|guest|` +
		`(?:kurs|gruppen)?admin\w*|enseignante?|professeure?|tut(?:eur|rice)|correct(?:eur|rice)|gestionnaire|formateur|dozent(?:in)?|` +
		`waiting list|warteliste|liste d attente|(?:test|demo) student|studentviewenrollment|t(?:eacher|a)enrollment)\b`)
	learnerRole = memo.Pattern(`(?:^|, )(?:student|etudiante?|learner|apprenante?)(?:$|,)`)
)

func isStaff(role string) bool {
	var roles []string // one may hold several
	for part := range strings.SplitSeq(role, ",") {
		roles = append(roles, strings.Join(Words(part), " "))
	}
	all := strings.Join(roles, ", ")
	return staffRole().MatchString(all) && !learnerRole().MatchString(all)
}

// testNames are those of the accounts by which a teacher sees a course as a student does.
var testNames = []string{"student test", "demo student", "zzdemo zzstudent", "etudiant test", "demo etudiant", "d essai etudiant", "teststudent"}

func (s Student) isTestAccount() bool {
	return slices.Contains(testNames, NameOf(s.Name).Loose) || strings.HasSuffix(strings.ToLower(s.ID+s.Login), "_previewuser") ||
		strings.Contains(s.Name, "_PreviewUser")
}

// isComment reports whether a row starts as a comment does.
func (r row) isComment() bool {
	return strings.HasPrefix(r.cells[0], "#") && Damaged(r.cells[0]) == "" || strings.HasPrefix(r.cells[0], "//") || strings.HasPrefix(r.cells[0], "% ")
}

// shieldsIDs reports whether the # before the ids of a table only keeps a spreadsheet from taking them
// for numbers. Brightspace writes them so, and ends each line with another.
func shieldsIDs(header row, rows []row) bool {
	isShielded := func(r row) bool {
		return len(r.cells[0]) > 1 && r.cells[0][0] == '#' && !strings.Contains(r.cells[0], " ")
	}
	return slices.ContainsFunc(header.cells, func(cell string) bool {
		return strings.EqualFold(cell, "OrgDefinedId") || strings.EqualFold(cell, "End-of-Line Indicator")
	}) || len(rows) > 0 && !slices.ContainsFunc(rows, func(r row) bool { return !isShielded(r) })
}

// withoutApogeePreamble blanks the lines that an Apogée export has before its students. They describe
// the columns, in words that would pass for a header.
func withoutApogeePreamble(text string) string {
	preamble, values, found := strings.Cut(text, "\nXX-APO_VALEURS-XX")
	if !found {
		return text
	}
	return strings.Repeat("\n", strings.Count(preamble, "\n")+1) + values
}
