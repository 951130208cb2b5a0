package charset

import "testing"

func TestDocumentsAndRowsAgree(t *testing.T) {
	for name, c := range map[string]struct {
		data    string
		guessed bool
	}{
		"UTF-8":              {"a=é\n", false},
		"marked UTF-8":       {"\xEF\xBB\xBFa=é\r\n\x1A", false},
		"marked UTF-16":      {"\xFF\xFEa\x00=\x00\xE9\x00\r\x00\n\x00", false},
		"unmarked UTF-16 BE": {"\x00a\x00=\x00\xE9\x00\n", false},
		"UTF-32":             {"\xFF\xFE\x00\x00a\x00\x00\x00=\x00\x00\x00\xE9\x00\x00\x00\n\x00\x00\x00", false},
		"Windows-1252":       {"a=\xE9\r", true},
	} {
		want := Decoded{Text: "a=é\n", Guessed: c.guessed}
		if document, rows := Document([]byte(c.data)), Rows([]byte(c.data), nil); document != want || rows != want {
			t.Errorf("%s gives %+v and %+v", name, document, rows)
		}
	}
}

func TestAnotherCodePageIsReportedUnlessNamed(t *testing.T) {
	data := []byte("id\n\xC8\xE2\xE0\xED\n") // Иван in Windows-1251
	if document, rows := Document(data), Rows(data, nil); document.ForeignLine != 2 || rows.ForeignLine != 2 || rows.ForeignWord != "Èâàí" {
		t.Errorf("got %+v and %+v", document, rows)
	}
	if got := Rows(data, Named("CP1251")); got != (Decoded{Text: "id\nИван\n"}) {
		t.Errorf("named, got %+v", got)
	}
	if got := Rows([]byte("\uFEFFé"), Named("CP1251")).Text; got != "é" {
		t.Errorf("a byte-order mark gives way to a name: %q", got)
	}
}

func TestAStrayByteSparesTheAccentsAroundIt(t *testing.T) {
	data, want := []byte("Ren\xE9 Rüdî\n"), Decoded{Text: "René Rüdî\n", Guessed: true}
	if document, rows := Document(data), Rows(data, nil); document != want || rows != want {
		t.Errorf("got %+v and %+v", document, rows)
	}
}
