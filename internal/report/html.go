package report

import (
	"crypto/sha256"
	_ "embed" // For the page's parts.
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"strconv"
	"strings"
	"sync"

	"github.com/jitsched/jitsched/problem"
)

var (
	//go:embed assets/page.html
	pageSource string
	//go:embed assets/page.css
	pageStyle string
	//go:embed assets/page.js
	pageScript string
)

// pageTemplate is parsed on first use, which keeps it out of every other command's start-up.
var pageTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("page").Funcs(template.FuncMap{
		"amount": amount, "gap": gap, "percent": percent, "count": count, "share": cssShare,
	}).Parse(pageSource))
})

// HTML writes one page that needs no other file and no network: a Gantt chart that zooms, the
// cost, bound and gap, each machine's load and a table of jobs. It reads well without scripts too.
func HTML(w io.Writer, in *problem.Instance, result *problem.Result) error {
	p, err := newPlan(in, result)
	if err != nil {
		return err
	}
	return pageTemplate().Execute(w, page{newChart(p)})
}

// page adds to a chart what only the template needs.
type page struct{ *chart }

func (page) Style() template.CSS { return template.CSS(pageStyle) }

// Script has the line ends that a browser will hash, whichever the checkout has.
func (page) Script() template.JS { return template.JS(strings.ReplaceAll(pageScript, "\r\n", "\n")) }

// Policy lets the page run its own script and nothing else, and load nothing.
func (p page) Policy() string {
	hash := sha256.Sum256([]byte(p.Script()))
	return "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-" +
		base64.StdEncoding.EncodeToString(hash[:]) + "'"
}

// Zooms returns the ticks at each zoom, each twice as wide as the last, until a usual bar is wide.
func (p page) Zooms() (levels [][]tick) {
	const fitted, ticksFitted = 1000, 12
	widest := p.widthFor(200, 8*fitted, 512*fitted)
	for zoom := 1; float64(zoom*fitted) <= widest; zoom *= 2 {
		levels = append(levels, p.axis.ticks(zoom*ticksFitted))
	}
	return levels
}

// Place hands a bar's positions to the style sheet.
func (b bar) Place() template.CSS {
	return template.CSS(fmt.Sprintf("--setup:%s;--start:%s;--end:%s;--from:%s;--due:%s;--tier:%d",
		cssShare(b.SetupAt), cssShare(b.StartAt), cssShare(b.EndAt), cssShare(b.DueFromAt), cssShare(b.DueAt), b.Tier))
}

func cssShare(share float64) template.CSS {
	return template.CSS(trimZeros(strconv.FormatFloat(100*share, 'f', 4, 64)) + "%")
}
