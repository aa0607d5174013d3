package files

import (
	"slices"
	"strings"

	"github.com/jitsched/jitsched/internal/table"
)

// setupSheet is what a sheet of setups says, before its labels are known as jobs or as families.
type setupSheet struct {
	cells
	labels *roster
	// tables holds the times by machine, and under "" those that the machines share.
	tables []*setupTable
	// heading is that of the first labels. It may say that they are jobs or families.
	heading string
	// isMatrix means that each job should have a row and a column.
	isMatrix bool
	// columns lists a matrix's labels of columns.
	columns []int32
}

type setupTable struct {
	machine string
	// rows lists the labels that stand in the place of "from".
	rows  []int32
	times []setupTime
}

type setupTime struct {
	from, to int32
	// row is where the sheet gives it.
	row  int32
	time float64
}

// parseSetups reads rows of from, to and time, or else a labelled matrix.
func (r *instanceReader) parseSetups(sheet *table.Sheet) (*setupSheet, error) {
	s := &setupSheet{cells: r.cellsOf(sheet), labels: newRoster()}
	tables := map[string]*setupTable{}
	tableOf := func(at spot) *setupTable {
		machine := ""
		if !at.cell().Blank() {
			machine = r.machineIDs.spell(s.name(at))
		}
		if tables[machine] == nil {
			if machine != "" && r.machineIDs.find(machine) < 0 {
				r.failf(s.place(at), "there is no machine %.80q", machine)
			}
			tables[machine] = &setupTable{machine: machine}
			s.tables = append(s.tables, tables[machine])
		}
		return tables[machine]
	}
	header := slices.MaxFunc(sheet.Rows, func(a, b table.Row) int { return len(a.Cells) - len(b.Cells) })
	if !slices.ContainsFunc(header.Cells, isMatrixCorner) {
		g, err := r.open(sheet, pairsLayout)
		if err != nil {
			return nil, err
		}
		if g.Has("from", "to") {
			s.cells, s.heading = g.cells, g.Column("from").Heading
			return s, s.readPairs(g, tableOf)
		}
	}
	s.readMatrix(header, tableOf)
	return s, nil
}

// isMatrixCorner recognises a heading such as "from \ to".
func isMatrixCorner(cell table.Cell) bool {
	key := table.Key(cell.Text)
	return strings.HasPrefix(key, "from") && strings.HasSuffix(key, "to")
}

func (s *setupSheet) label(at spot) int32 {
	if at.cell().Blank() {
		s.failf(s.place(at), "the job or family is missing")
	}
	return int32(s.labels.include(s.name(at)))
}

func (s *setupSheet) readPairs(g *grid, tableOf func(spot) *setupTable) error {
	if err := g.require("time"); err != nil {
		return err
	}
	g.prepare("from")
	for _, row := range g.Body {
		g.need(row, "time")
		times := tableOf(g.spot(row, "machine"))
		times.add(s.label(g.spot(row, "from")), s.label(g.spot(row, "to")), row, orZero(g.span(g.spot(row, "time"))))
	}
	return nil
}

func (t *setupTable) add(from, to int32, row table.Row, time float64) {
	t.times = append(t.times, setupTime{from, to, int32(row.Number), time})
}

// readMatrix reads the rows under a header. The labels stand first, or second after a machine.
func (s *setupSheet) readMatrix(header table.Row, tableOf func(spot) *setupTable) {
	body := s.sheet.Rows[slices.IndexFunc(s.sheet.Rows, func(row table.Row) bool { return row.Number == header.Number })+1:]
	if len(body) == 0 {
		if !slices.ContainsFunc(header.Cells, isMatrixCorner) {
			s.failf(s.sheet.Place(header, -1), "the setups are neither a labelled matrix nor rows of from, to and time")
		}
		return
	}
	machine, first := table.Column{Index: -1}, table.Column{Index: len(header.Cells)}
	for _, row := range body {
		first.Index = min(first.Index, row.First())
	}
	if table.Key(header.At(first.Index).Text) == "machine" {
		machine.Index, first.Index = first.Index, first.Index+1
	}
	corner, unit := table.CutNote(header.At(first.Index).Text)
	s.heading, s.isMatrix = corner, true
	transposed := strings.HasPrefix(table.Key(corner), "to") && strings.Contains(table.Key(corner), "from")
	for i := first.Index + 1; i < len(header.Cells); i++ {
		s.columns = append(s.columns, s.label(spot{header, table.Column{Index: i}}))
	}
	for _, row := range body {
		for _, cell := range row.Cells[min(first.Index+1, len(row.Cells)):] {
			s.notation.Survey(cell)
		}
	}
	for _, row := range body {
		times, label := tableOf(spot{row, machine}), s.label(spot{row, first})
		times.rows = append(times.rows, label)
		for i := first.Index + 1; i < len(row.Cells); i++ {
			from, to := label, s.columns[i-first.Index-1]
			if from == to && strings.EqualFold(row.Cells[i].Text, "x") {
				continue
			}
			if transposed {
				from, to = to, from
			}
			if time := s.span(spot{row, table.Column{Index: i, Unit: unit}}); time != nil {
				times.add(from, to, row, *time)
			}
		}
	}
}
