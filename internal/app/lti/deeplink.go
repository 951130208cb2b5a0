package lti

import (
	"crypto/rand"
	"encoding/json"
	"math"
)

const (
	version = "1.3.0"
	// activityParameter is the custom parameter in which a link carries its activity.
	activityParameter = "gusset_activity"
)

// Picking is a platform's request for something to add to a course, which LTI calls deep linking.
type Picking struct {
	Deployment string          `json:"deployment"`
	Return     string          `json:"return"`         // where the browser must post the answer, in a field named JWT
	Data       json.RawMessage `json:"data,omitempty"` // the platform's own, which it wants back
}

// Link is what a teacher has picked.
type Link struct {
	Title    string
	Activity string  // comes back in each Launch, and names its column
	Total    float64 // the most that it can earn; 0 for no column in the gradebook
}

// Answer returns the token that asks the platform to put a link in the course.
func (t *Tool) Answer(p *Platform, at Address, asked *Picking, l Link) (string, error) {
	item := object{"type": "ltiResourceLink", "title": l.Title, "url": at.Launch(), "custom": object{activityParameter: l.Activity}}
	if l.Total > 0 {
		item["lineItem"] = object{"label": l.Title, "resourceId": l.Activity, "scoreMaximum": columnTotal(l.Total)}
	}
	claims := object{
		"nonce": rand.Text(),
		"https://purl.imsglobal.org/spec/lti/claim/version":          version,
		"https://purl.imsglobal.org/spec/lti/claim/message_type":     "LtiDeepLinkingResponse",
		"https://purl.imsglobal.org/spec/lti/claim/deployment_id":    asked.Deployment,
		"https://purl.imsglobal.org/spec/lti-dl/claim/content_items": []object{item},
	}
	if len(asked.Data) > 0 {
		claims["https://purl.imsglobal.org/spec/lti-dl/claim/data"] = asked.Data
	}
	return t.sign(p, p.Issuer, claims)
}

// columnTotal returns what a column is out of. Moodle takes only a whole number from 1 to 100, so any
// other total gives a percentage: each score carries its own total, and the platform scales it.
func columnTotal(total float64) int {
	if whole := math.Round(total); whole >= 1 && whole <= 100 && math.Abs(total-whole) < 1e-9 {
		return int(whole)
	}
	return 100
}
