package export

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gusset/gusset/internal/base/sigfig"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/engine"
)

// AllBoxes, in Options.Boxes, has Canvas ask every box.
const AllBoxes = "all"

// group is what Canvas draws one item from: the same box of several variants.
type group struct {
	title  string
	points float64
	items  []asked
}

// asked is the one box of a variant that an item asks for.
type asked struct {
	quizVariant
	box   engine.Box
	label string // on paper
}

// qti writes a QTI 1.2 package with one quiz.
func (j *job) qti() error {
	pools, err := j.pools()
	if err != nil {
		return err
	}
	groups, err := j.groups(pools)
	if err != nil {
		return err
	}
	// Canvas overwrites what has a known identifier, so these follow from the content.
	digest := sha256.New()
	root, pictures, count, total := tag("section", "ident", "root_section"), map[string][]byte{}, 0, 0.0
	for _, g := range groups {
		items, err := collect(j, len(g.items), func(i int) (qtiItem, error) { return j.item(g.items[i], g.points) })
		if err != nil {
			return err
		}
		section := tag("section").with(tag("selection_ordering").with(tag("selection").with(
			tag("selection_number").saying("1"),
			tag("selection_extension").with(tag("points_per_item").saying(decimal(g.points))))))
		for _, item := range items {
			digest.Write(item.document())
			item.attributes = append(item.attributes, "ident", fmt.Sprintf("item_%x", digest.Sum(nil)[:12]))
			section.with(item.element)
			for _, f := range item.pictures {
				pictures[pictureFolder+f.Name] = f.Content
			}
			for _, note := range item.notes {
				j.note(lang.M(note, g.title))
			}
		}
		section.attributes = []string{"ident", fmt.Sprintf("pool_%x", digest.Sum(nil)[:12]), "title", g.title}
		root, count, total = root.with(section), count+len(items), total+g.points
	}
	digest.Write([]byte(j.Title))
	id := fmt.Sprintf("quiz_%x", digest.Sum(nil)[:12])
	quiz := tag("questestinterop", "xmlns", "http://www.imsglobal.org/xsd/ims_qtiasiv1p2").with(
		tag("assessment", "ident", id, "title", shortened(j.Title)).with(metadata("cc_maxattempts", "1"), root))
	// Canvas would otherwise show each student the answers and the correction as soon as they submit.
	settings := tag("quiz", "identifier", id, "xmlns", "http://canvas.instructure.com/xsd/cccv1p0").with(
		tag("title").saying(shortened(j.Title)), tag("quiz_type").saying("assignment"), tag("allowed_attempts").saying("1"),
		tag("points_possible").saying(decimal(total)), tag("hide_results").saying("always"), tag("show_correct_answers").saying("false"))
	content, err := qtiPackage(id, quiz, settings, pictures)
	j.Files, j.Summary = []File{{Content: content}}, lang.M("export.qti_done", len(groups), count)
	j.note(lang.M("export.qti_no_diagnosis"))
	j.note(lang.M("export.qti_hidden"))
	return err
}

// groups shares each exercise's points between the boxes that are asked of it.
func (j *job) groups(pools []pool) ([]group, error) {
	var groups []group
	var labels []string
	for _, p := range pools {
		byLabel, total := map[string]*group{}, 0.0
		var order, askedFor []string
		left := false
		for _, v := range p.variants {
			last := lastResult(v)
			for i, b := range v.Boxes {
				label := v.onPaper(i)
				if !slices.Contains(labels, label) {
					labels = append(labels, label)
				}
				if j.Boxes == nil && i != last || j.Boxes != nil && !slices.Contains(j.Boxes, label) && !slices.Contains(j.Boxes, AllBoxes) {
					left = true
					continue
				}
				askedFor = append(askedFor, label)
				j.noteTurned(v, i)
				if b.Kind() == quantity.MatrixAnswer {
					j.note(lang.M("export.qti_matrix", label, b.Quantity.Name))
				} else if b.Quantity.Several {
					j.note(lang.M("choice.canvas_credit", label))
				}
				title := shortened(p.title) + " · " + label
				if j.Boxes == nil || v.essay() {
					label, title = "", shortened(p.title)
				}
				if byLabel[label] == nil {
					byLabel[label], order = &group{title: title}, append(order, label)
				}
				g, points := byLabel[label], max(b.Points, 1e-9)
				g.items, g.points, total = append(g.items, asked{v, b, v.onPaper(i)}), g.points+points, total+points
			}
		}
		switch {
		case order == nil:
			j.note(lang.M("export.qti_none", p.title))
		case left:
			j.note(lang.M("export.qti_some", p.title, lang.ListOf(slices.Compact(slices.Sorted(slices.Values(askedFor))))))
		}
		if len(order) > 1 {
			j.note(lang.M("export.qti_apart"))
		}
		before := 0.0
		for _, label := range order { // in hundredths that add up
			g := *byLabel[label]
			after := before + g.points/total*p.worth
			g.points, before = (math.Round(100*after)-math.Round(100*before))/100, after
			groups = append(groups, g)
		}
	}
	for _, label := range j.Boxes {
		if label != AllBoxes && !slices.Contains(labels, label) {
			return nil, lang.M("library.no_box", label, lang.ListOf(labels))
		}
	}
	return groups, nil
}

// lastResult returns the box that best stands for a whole exercise: the last single number that
// is neither zero nor a count, which could be guessed.
func lastResult(v quizVariant) int {
	for i, b := range slices.Backward(v.Boxes) {
		if b.Kind() == quantity.NumberAnswer && b.Measured() && b.Values.Precise(b.Quantity)[0] != 0 {
			return i
		}
	}
	return len(v.Boxes) - 1
}

func metadata(pairs ...string) *element {
	fields := tag("qtimetadata")
	for pair := range slices.Chunk(pairs, 2) {
		fields.with(tag("qtimetadatafield").with(tag("fieldlabel").saying(pair[0]), tag("fieldentry").saying(pair[1])))
	}
	return fields
}

func decimal(x float64) string { return strconv.FormatFloat(sigfig.Round(x, 15), 'f', -1, 64) }

func qtiPackage(id string, quiz, settings *element, files map[string][]byte) ([]byte, error) {
	path, meta := id+"/"+id+".xml", id+"/assessment_meta.xml" // Canvas finds the settings by this very path
	resources := tag("resources").with(
		tag("resource", "identifier", id, "type", "imsqti_xmlv1p2").with(tag("file", "href", path), tag("dependency", "identifierref", id+"_meta")),
		tag("resource", "identifier", id+"_meta", "type", "associatedcontent/imscc_xmlv1p1/learning-application-resource", "href", meta).with(tag("file", "href", meta)))
	names := slices.Sorted(maps.Keys(files))
	for _, name := range names {
		identifier := strings.TrimSuffix(strings.TrimPrefix(name, pictureFolder), ".png")
		resources.with(tag("resource", "identifier", identifier, "type", "webcontent", "href", name).with(tag("file", "href", name)))
	}
	const manifest = "imsmanifest.xml"
	files[path], files[meta] = quiz.document(), settings.document()
	files[manifest] = tag("manifest", "identifier", "package_"+id, "xmlns", "http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1").with(
		tag("metadata").with(tag("schema").saying("IMS Content"), tag("schemaversion").saying("1.1.3")),
		tag("organizations"), resources).document()

	var archive bytes.Buffer
	z := zip.NewWriter(&archive)
	for _, name := range append([]string{manifest, path, meta}, names...) {
		w, err := z.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)})
		if err == nil {
			_, err = w.Write(files[name])
		}
		if err != nil {
			return nil, err
		}
	}
	err := z.Close()
	return archive.Bytes(), err
}
