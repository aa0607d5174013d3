package table

import (
	"cmp"
	"io"
	"strconv"
	"strings"
	"time"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/jitsched/jitsched/internal/invalid"
)

// maxCellsWritten bounds the memory that excelize takes. It holds a plan of 100,000 jobs.
const maxCellsWritten = 1_500_000

// WriteXLSX writes a workbook. The first row of each sheet is its header, which stays in view.
func WriteXLSX(w io.Writer, sheets ...*Sheet) error {
	book := excelize.NewFile()
	defer book.Close()
	styles, err := addStyles(book)
	if err != nil {
		return err
	}
	var size tally
	for i, sheet := range sheets {
		if err := size.countAll(sheet); err != nil {
			return err
		}
		if size.cells > maxCellsWritten {
			return invalid.Errorf("a workbook of more than %d cells is not written; use CSV or JSON", maxCellsWritten)
		}
		if i == 0 {
			err = book.SetSheetName(book.GetSheetName(0), sheet.Name)
		} else {
			_, err = book.NewSheet(sheet.Name)
		}
		if err != nil {
			return err
		}
		if err := writeSheet(book, sheet, styles); err != nil {
			return err
		}
	}
	zipped, err := book.WriteToBuffer()
	if err != nil {
		return err
	}
	if _, err := openArchive(zipped.Bytes()); err != nil { // It could not be read again.
		return invalid.Errorf("%w", err)
	}
	_, err = zipped.WriteTo(w)
	return err
}

type styles struct{ header, text, rounded, date int }

func addStyles(book *excelize.File) (s styles, err error) {
	const twoDecimals, text = 2, 49 // Built-in formats. As text, 007 stays 007 when it is edited.
	for _, entry := range []struct {
		id    *int
		style excelize.Style
	}{
		{&s.header, excelize.Style{
			NumFmt: text, Font: &excelize.Font{Bold: true},
			Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"E4E9F0"}},
		}},
		{&s.text, excelize.Style{NumFmt: text}},
		{&s.rounded, excelize.Style{NumFmt: twoDecimals}},
		{&s.date, excelize.Style{CustomNumFmt: new("yyyy-mm-dd hh:mm")}},
	} {
		if *entry.id, err = book.NewStyle(&entry.style); err != nil {
			return s, err
		}
	}
	return s, nil
}

// writeSheet sets the cells one by one, since excelize's stream writer cuts numbers to 15 digits.
func writeSheet(book *excelize.File, sheet *Sheet, styles styles) error {
	for i, width := range columnWidths(sheet) {
		if err := book.SetColWidth(sheet.Name, Letter(i), Letter(i), float64(width)); err != nil {
			return err
		}
	}
	for i, row := range sheet.Rows {
		for column, cell := range row.Cells {
			if cell.Blank() {
				continue
			}
			if len(cell.Text) > excelize.TotalCellChars && len(utf16.Encode([]rune(cell.Text))) > excelize.TotalCellChars {
				return invalid.Errorf("%s: a workbook's cell holds at most %d characters", sheet.Place(row, column), excelize.TotalCellChars)
			}
			if err := styles.writeCell(book, sheet, i, column); err != nil {
				return err
			}
		}
	}
	return book.SetPanes(sheet.Name, &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"})
}

func (s styles) writeCell(book *excelize.File, sheet *Sheet, row, column int) (err error) {
	cell, name, style := sheet.Rows[row].Cells[column], Letter(column)+strconv.Itoa(row+1), s.text
	switch serial := Serial(time.Unix(int64(cell.Value), 0)); {
	case row == 0:
		style, err = s.header, book.SetCellStr(sheet.Name, name, cell.Text)
	case cell.Kind == Number:
		_, decimals, _ := strings.Cut(cell.Text, ".")
		if style, err = s.rounded, book.SetCellFloat(sheet.Name, name, cell.Value, len(decimals), 64); !sheet.Rounded {
			return err
		}
	case cell.Kind == Date && serial >= serialOf1904 && serial < serialOf10000:
		style, err = s.date, book.SetCellFloat(sheet.Name, name, serial, 11, 64)
	default:
		err = book.SetCellStr(sheet.Name, name, cell.Text)
	}
	return cmp.Or(err, book.SetCellStyle(sheet.Name, name, name, style))
}

// columnWidths fits the first columns to their text.
func columnWidths(sheet *Sheet) (widths []int) {
	const columns, narrowest, widest = 40, 10, 40
	for _, row := range sheet.Rows {
		for i, cell := range row.Cells[:min(len(row.Cells), columns)] {
			if i == len(widths) {
				widths = append(widths, narrowest)
			}
			if cell.Kind != Number {
				widths[i] = max(widths[i], min(utf8.RuneCountInString(cell.Text)+2, widest))
			}
		}
	}
	return widths
}
