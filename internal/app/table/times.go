package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/base/memo"
)

// stamp matches a date and a time as forms write them, with the year first or last.
var stamp = memo.Pattern(`(?i)^(\d+)[-/.](\d\d?)[-/.](\d+)[ T,]+(\d\d?):(\d\d)(?::(\d\d))?[\s\x{A0}\x{202F}]*([AP]M)?`)

// sortByTime puts a form's responses in the order in which they were sent, so that a student's last
// row is their latest even if the export was sorted. Rows stay as they are unless their times settle
// that order, whether the day or the month comes first.
func sortByTime(rows []row, column int) {
	var settled []row
	for _, dayFirst := range []bool{true, false} {
		times := map[int]int64{} // by line
		for _, r := range rows {
			t, ok := sentAt(r.cell(column), dayFirst)
			if !ok {
				break
			}
			times[r.line] = t
		}
		if len(times) < len(rows) {
			continue
		}
		sorted := slices.Clone(rows)
		slices.SortStableFunc(sorted, func(a, b row) int { return cmp.Compare(times[a.line], times[b.line]) })
		if settled != nil && !slices.EqualFunc(settled, sorted, func(a, b row) bool { return a.line == b.line }) {
			return
		}
		settled = sorted
	}
	copy(rows, settled)
}

// sentAt returns a number that grows with the time in a cell.
func sentAt(cell string, dayFirst bool) (t int64, ok bool) {
	m := stamp().FindStringSubmatch(cell)
	if m == nil {
		return 0, false
	}
	var n [7]int64
	for i := 1; i < len(n); i++ {
		n[i], _ = strconv.ParseInt(m[i], 10, 16)
	}
	year, month, day, hour := n[3], n[1], n[2], n[4]
	if len(m[1]) == 4 {
		year, month, day = n[1], n[2], n[3]
	} else if dayFirst {
		month, day = day, month
	}
	if m[7] != "" {
		hour %= 12
		if strings.EqualFold(m[7], "PM") {
			hour += 12
		}
	}
	return ((((year*13+month)*32+day)*24+hour)*60+n[5])*60 + n[6], month <= 12
}
