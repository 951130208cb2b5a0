package spec

import (
	"net/netip"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"time"
	_ "time/tzdata" // Windows has no zone database

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

// Site is where and when an exam is handed in.
type Site struct {
	Address string // with its scheme and no final slash; empty if the exam names none
	// Opens and Closes are zero where not set. They are in the exam's time zone, which is the
	// machine's unless the file names one.
	Opens, Closes time.Time
	Zone          *time.Location
	ExtraTime     []ExtraTime
}

// ExtraTime puts back one student's closing time.
type ExtraTime struct {
	Student string // as the file writes it
	Time    time.Duration
	Line    int
}

func examSite(r *tomlfile.Reader, v *tomlfile.Value) Site {
	r.Table(v, "address", "opens", "closes", "timezone", "extra_time")
	zone := time.Local
	if name := v.Get("timezone"); name != nil {
		if named, err := time.LoadLocation(r.String(name)); err == nil {
			zone = named
		} else {
			r.Fault(name, lang.M("examfile.timezone", name.Text))
		}
	}
	site := Site{Zone: zone, Address: siteAddress(r, v.Get("address")), Opens: siteTime(r, v.Get("opens"), zone), Closes: siteTime(r, v.Get("closes"), zone)}
	if !site.Closes.IsZero() && !site.Closes.After(site.Opens) {
		r.Fault(v.Get("closes"), lang.M("examfile.closes-early"))
	}
	for _, entry := range r.Table(v.Get("extra_time")) {
		site.ExtraTime = append(site.ExtraTime, ExtraTime{entry.Key, siteDuration(r, entry), entry.Line})
	}
	return site
}

func siteAddress(r *tomlfile.Reader, v *tomlfile.Value) string {
	const longest = 200 // keeps the QR code readable
	address := r.String(v)
	if address == "" {
		return ""
	}
	u, err := url.Parse(address)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Host == "" || u.User != nil ||
		strings.ContainsAny(address, "?# ") || len(address) > longest {
		r.Fault(v, lang.M("examfile.address", address))
	}
	return strings.TrimRight(address, "/")
}

// OnlyThisComputer reports whether an address leads each device that opens it back to itself, as
// http://127.0.0.1:8080 does. It is of no use on a student's sheet.
func OnlyThisComputer(address string) bool {
	u, err := url.Parse(address)
	if err != nil {
		return false
	}
	host := strings.TrimSuffix(strings.ToLower(u.Hostname()), ".")
	ip, _ := netip.ParseAddr(host)
	return ip.IsLoopback() || ip.IsUnspecified() || host == "localhost" || strings.HasSuffix(host, ".localhost")
}

func siteTime(r *tomlfile.Reader, v *tomlfile.Value, zone *time.Location) time.Time {
	if v == nil {
		return time.Time{}
	}
	text := strings.Replace(strings.ToUpper(r.String(v)), " ", "T", 1)
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04Z07:00", "2006-01-02T15:04:05", "2006-01-02T15:04", "2006-01-02T15H04"} {
		if t, err := time.ParseInLocation(layout, text, zone); err == nil {
			return t
		}
	}
	r.Fault(v, lang.M("examfile.time", v.Key))
	return time.Time{}
}

// siteDuration reads minutes, or a text such as "20 min", "1 h" or "1h30".
func siteDuration(r *tomlfile.Reader, v *tomlfile.Value) time.Duration {
	m := regexp.MustCompile(`^(?:(\d{1,3})\s*h(?:ours?|eures?)?)?\s*(?:(\d{1,5})\s*(?:m|mn|min|minutes?)?)?$`).FindStringSubmatch(strings.ToLower(r.String(v)))
	if m == nil || m[0] == "" {
		r.Fault(v, lang.M("examfile.extra-time", v.Key))
		return 0
	}
	hours, _ := strconv.Atoi(m[1])
	minutes, _ := strconv.Atoi(m[2])
	return time.Duration(60*hours+minutes) * time.Minute
}
