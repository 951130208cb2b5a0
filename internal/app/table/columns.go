package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/lang"
)

// role is what a column holds.
type role int

const (
	noRole      role = iota
	idRole           // a student's number
	plainIDRole      // "ID", which a form uses for its row counter
	loginRole
	studentRole // "Student": a number or a name
	counterRole // "No.": a rank, unless nothing else tells students apart
	codeRole
	emailRole
	firstRole
	lastRole
	fullRole
	groupRole
	statusRole // student, or one of the staff
	timeRole
	finishRole // when a form was sent, where timeRole is when it was opened
	boxRole
	answerRole
	roleCount
)

// headings lists each role's headers, as their words run together without the small ones.
var headings = [roleCount]string{
	idRole: "idnumber studentid studentnumber studentno studentnum studentcode studentidnumber idstudent idno " +
		"matricule matricul matr mat nmatricule nomatricule numeromatricule matriculeetudiant matriculation matriculationnumber " +
		"numeroidentification numeroetudiant netudiant noetudiant numetudiant codeetudiant idetudiant identifiantetudiant " +
		"numeroinscription ninscription noinscription numinscription registrationnumber regno rollno rollnumber " +
		"candidatenumber numerocandidat numeroanonymat apogee codeapogee numeroapogee napogee cne ine nip sisuserid sid رقمالتسجيل " +
		"orgdefinedid apola01code codetu etuid matrikelnummer matrikelnr matricula matricola nim mssv masv masinhvien masosinhvien " +
		"enrollmentno enrolmentno enrollmentnumber enrolmentnumber รหัสนักศึกษา รหัสนิสิต रोलनंबर अनुक्रमांक 学号",
	plainIDRole: "id identifier identifiant userid",
	loginRole:   "username login loginid sisloginid nomutilisateur netid benutzername anmeldename",
	studentRole: "student students etudiant etudiante etudiants eleve candidate candidat",
	counterRole: "n no num numero number nr nordre numeroordre rang rank row line ligne index sn sno slno srno serialno serialnumber lfdnr stt tt ลำดับ ลำดับที่ क्रमांक क्रसं 序号",
	codeRole:    "code handincode coderemise accesscode",
	emailRole:   "email emailaddress mail adresseemail adressemail adressecourriel courriel adressemessagerie adresseelectronique mel studentemail emailadresse",
	// A Vietnamese name is printed with the family's part first.
	firstRole: "firstname firstnames givenname givennames forename first prenom prenoms الاسم apola03prenom prenomusuel vorname ho hođem holot hovatenđem hovatenlot hovachulot ชื่อ",
	lastRole:  "lastname surname familyname last nom noms nomfamille nomusage اللقب apola02nom nompatronymique patronyme nomnaissance nomusuel nachname familienname ten นามสกุล",
	fullRole: "name names fullname studentname nomcomplet nomprenom nomprenoms nomsprenoms prenomnom nometudiant " +
		"firstnamelastname firstnamesurname lastnamefirstname namesurname prenomnomfamille hoten hovaten ชื่อสกุล ชื่อนามสกุล नाम 姓名",
	groupRole:  "group groups groupe groupes section class classe grp groupetd الفوج gruppe lop",
	statusRole: "role roles rolestatus rolestatut rollestatus rolle status statut courserole enrollmenttype",
	timeRole:   "timestamp horodateur starttime heuredebut startzeit",
	finishRole: "completiontime heurefin fertigstellungszeit",
	boxRole:    "box answerbox label question item case casereponse champ",
	answerRole: "answer answers response reponse reponses value valeur raw",
}

var headingRoles = sync.OnceValue(func() map[string]role {
	roles := map[string]role{}
	for r, list := range headings {
		for heading := range strings.FieldsSeq(list) {
			roles[strings.Join(Words(heading), "")] = role(r)
		}
	}
	return roles
})

var smallWords = strings.Fields("d de du l la le s e et and of your votre")

// roleOf recognises a header, whatever its case, accents and punctuation.
func roleOf(header string) role {
	if len(header) > 80 {
		return noRole
	}
	words := Words(header)
	whole := strings.Join(words, "")
	short := strings.Join(slices.DeleteFunc(words, func(w string) bool { return slices.Contains(smallWords, w) }), "")
	if header == "#" {
		return counterRole
	}
	if r := cmp.Or(headingRoles()[whole], headingRoles()[short]); r != noRole {
		return r
	}
	// Microsoft Forms numbers a question that has the title of one of its own columns.
	if stem := strings.TrimRight(header, "12"); len(stem) == len(header)-1 && slices.Contains([]string{"Name", "Nom", "Email"}, stem) {
		return roleOf(stem)
	}
	// A form words it as a question: "What is your student number?"
	if askedID().MatchString(short) && !strings.ContainsAny(header, ",;\t|:0123456789") {
		return idRole
	}
	return noRole
}

var askedID = memo.Pattern(`matricule|student(?:id|number)|numero(?:etudiant|inscription)`)

// columns holds the index of each role's column, or -1.
type columns [roleCount]int

// findColumns recognises a header row. asked is the user's choice of the id column.
func findColumns(header []string, asked string) columns {
	var c columns
	for r := range c {
		c[r] = -1
	}
	for i, cell := range header[:min(len(header), 500)] {
		if r := roleOf(cell); r != noRole && c[r] < 0 {
			c[r] = i
		}
	}
	if c[finishRole] >= 0 {
		c[timeRole] = c[finishRole]
	}
	if c[timeRole] >= 0 && c[plainIDRole] == 0 {
		c[plainIDRole] = -1
	}
	if asked != "" {
		c[idRole] = askedColumn(header, asked)
	}
	return c
}

func askedColumn(header []string, asked string) int {
	if n, err := strconv.Atoi(asked); err == nil {
		if n < 1 || n > len(header) {
			return -1
		}
		return n - 1
	}
	want := Words(asked)
	return slices.IndexFunc(header, func(cell string) bool {
		return cell == asked || len(want) > 0 && len(cell) < 400 && slices.Equal(Words(cell), want)
	})
}

// checkAsked refuses a choice of id column that the header does not have.
func (c columns) checkAsked(name string, header row, asked string) error {
	if asked != "" && c[idRole] < 0 {
		return lang.M("table.no-such-column", name, asked, header.line, excerpt(strings.Join(header.cells, ", ")))
	}
	return nil
}

// identifying counts the columns that say who a student is.
func (c columns) identifying() int {
	n := 0
	for r := idRole; r <= fullRole; r++ {
		if c[r] >= 0 {
			n++
		}
	}
	return n
}

// idColumn returns the column that best identifies students, or -1.
func (c columns) idColumn() int {
	for _, r := range []role{idRole, plainIDRole, loginRole, studentRole, codeRole} {
		if c[r] >= 0 {
			return c[r]
		}
	}
	if c.identifying() == 1 {
		return c[counterRole]
	}
	return -1
}

// wholeDecimal matches a whole number that a program wrote as a decimal.
var wholeDecimal = memo.Pattern(`^(\d+)[.,]0$`)

// student reads who a row is about. The id is empty if the row has none.
func (c columns) student(r row) Student {
	text := func(column int) string {
		if isAnonymous(r.cell(column)) {
			return ""
		}
		return oneLine(r.cell(column))
	}
	get := func(of role) string { return text(c[of]) }
	s := Student{ID: text(c.idColumn()), Email: get(emailRole), Group: get(groupRole)}
	if id, shielded := strings.CutPrefix(s.ID, "#"); shielded && Damaged(s.ID) == "" {
		s.ID = id // see shieldsIDs
	}
	if m := wholeDecimal().FindStringSubmatch(s.ID); m != nil {
		s.ID = m[1]
	}
	if login := get(loginRole); s.Email == "" && strings.Contains(login, "@") {
		s.Email = strings.TrimPrefix(login, "#")
	}
	if !strings.Contains(s.Email, "@") {
		s.Email = ""
	}
	first, last, full := get(firstRole), get(lastRole), get(fullRole)
	switch {
	case first != "" && last != "":
		s.Name = first + " " + last
	case c[lastRole] < 0 && first != "" && !strings.Contains(full, first):
		s.Name = strings.TrimSpace(first + " " + full)
	case c[firstRole] < 0 && last != "" && !strings.Contains(full, last):
		s.Name = strings.TrimSpace(full + " " + last)
	case full != "":
		s.Name = full
	case first+last != "":
		s.Name = first + last
	case c[studentRole] != c.idColumn():
		s.Name = get(studentRole)
	}
	return s
}

// isAnonymous reports whether a cell is what a form writes for someone who was not signed in.
func isAnonymous(cell string) bool {
	return strings.EqualFold(cell, "anonymous") || strings.EqualFold(cell, "anonyme") || strings.EqualFold(cell, "anonym")
}

// repeats reports whether r is the header again, as on each page of a printed list.
func (r row) repeats(header row) bool {
	for i := range max(len(r.cells), len(header.cells)) {
		if !strings.EqualFold(r.cell(i), header.cell(i)) {
			return false
		}
	}
	return true
}

var footer = memo.Pattern(`(?i)^(?:#\s|(?:totals?|totaux|sum|count|effectifs?|average|moyenne|nombre d|number of|points possible|fait [àa]|signature|printed|imprim[ée]|generated|exported|[ée]dit[ée] le|end of|fin de|source ?:|note ?:|remarques? ?:|n\.?b\.? ?:|page \d)(?:$|[^\pL\d_.@-]|e\s))`)

// isRemark reports whether a row is a total, a signature or a comment, not a student.
func (r row) isRemark() bool {
	first := slices.IndexFunc(r.cells, func(c string) bool { return c != "" })
	if !footer().MatchString(r.cells[first]) {
		return false
	}
	// A student may be called Sum or Count: their row has a long number, an address, or only names.
	rest := r.cells[first+1:]
	isPersonal := func(c string) bool { return len(c) >= 5 && studentNumber().MatchString(c) || strings.Contains(c, "@") }
	isWord := func(c string) bool { return c != "" && !strings.ContainsAny(c, "0123456789") }
	onlyNames := len(rest) > 0 && isWord(r.cells[first]) && !slices.ContainsFunc(rest, func(c string) bool { return !isWord(c) })
	return !onlyNames && !slices.ContainsFunc(rest, isPersonal)
}
