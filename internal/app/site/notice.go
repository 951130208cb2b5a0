package site

import (
	"crypto/rand"
	"net/http"
	"strings"

	"github.com/gusset/gusset/internal/lang"
)

// notice is a message at the top of a page. Its tone is "good", "warn" or "bad".
type notice struct{ Tone, Text string }

func (v *visit) notify(tone string, m lang.Msg) {
	v.notices = append(v.notices, notice{tone, v.forSite(v.say(m))})
}

// object puts the fault of a form on top of the page that is about to be shown again.
func (v *visit) object(err error) {
	v.status = http.StatusUnprocessableEntity
	v.notices = append(v.notices, notice{"bad", v.forSite(lang.Explain(err, v.language))})
	if form := v.r.MultipartForm; form != nil && len(form.File) > 0 {
		v.notify("warn", lang.M("teacher.choose_again"))
	}
}

// forSite makes a sentence of a message. Where it names a command's flag for reading a file, it
// names the form's field instead.
func (v *visit) forSite(text string) string {
	for _, field := range []string{"id_column", "sheet", "encoding", "separator"} {
		flag := "--" + strings.ReplaceAll(field, "_", "-")
		text = strings.ReplaceAll(text, flag, v.say(lang.M("teacher.the_field", lang.M("teacher."+field))))
	}
	return sentence(text)
}

// done sends the teacher to a page that will show this visit's notices, or else that their form was
// saved. Reloading that page does not send the form again.
func (v *visit) done(path string) error {
	ticket, joint := "1", "?"
	if v.notices != nil {
		ticket = rand.Text()
		v.undelivered.Store(ticket, v.notices)
	}
	if strings.Contains(path, "?") {
		joint = "&"
	}
	return v.redirect(path + joint + "done=" + ticket)
}

// deliver shows what the form that led to this page had to say, or else that it was saved.
func (v *visit) deliver() {
	if notices, waiting := v.undelivered.LoadAndDelete(v.field("done")); waiting {
		v.notices = notices.([]notice)
	} else if v.field("done") != "" {
		v.notify("good", lang.M("teacher.done"))
	}
}
