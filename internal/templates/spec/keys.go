package spec

// Key is a key at the top of a model or a family.
type Key struct {
	Name string
	// Section tells a [section] that an author fills in from a plain line or from [expect].
	Section bool
	// Structural tells the keys that describe the loaded structure, as against its values, its
	// wording and its questions.
	Structural bool
}

// Keys lists the keys at the top of a model or a family, in the order in which they are written.
var Keys = []Key{
	{Name: "format"}, {Name: "title"}, {Name: "text"},
	{Name: "kind", Structural: true},
	{Name: "inextensible", Structural: true},
	{Name: "building", Structural: true},
	{Name: "tags"}, {Name: "require"}, {Name: "redundants"}, {Name: "unprinted"},
	{Name: "convention", Section: true},
	{Name: "params", Section: true},
	{Name: "sections", Section: true, Structural: true},
	{Name: "build", Section: true, Structural: true},
	{Name: "nodes", Section: true, Structural: true},
	{Name: "elements", Section: true, Structural: true},
	{Name: "supports", Section: true, Structural: true},
	{Name: "loads", Section: true, Structural: true},
	{Name: "masses", Section: true, Structural: true},
	{Name: "moving", Section: true, Structural: true},
	{Name: "points", Section: true},
	{Name: "oscillator", Section: true, Structural: true},
	{Name: "strength", Section: true},
	{Name: "quantities", Section: true},
	{Name: "roles", Section: true},
	{Name: "vary", Section: true},
	{Name: "gates", Section: true},
	{Name: "questions", Section: true},
	{Name: "expect"},
}

// KeyNames returns the names of the Keys that pass a test, in their order.
func KeyNames(test func(Key) bool) []string {
	var names []string
	for _, key := range Keys {
		if test(key) {
			names = append(names, key.Name)
		}
	}
	return names
}

var familyKeys = KeyNames(func(Key) bool { return true })
