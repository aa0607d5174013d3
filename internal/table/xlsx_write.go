package table

import (
	"io"
	"time"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/jitsched/jitsched/internal/invalid"
)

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

func writeSheet(book *excelize.File, sheet *Sheet, styles styles) error {
	stream, err := book.NewStreamWriter(sheet.Name)
	if err != nil {
		return err
	}
	for i, width := range columnWidths(sheet) {
		if err := stream.SetColWidth(i+1, i+1, float64(width)); err != nil {
			return err
		}
	}
	if err := stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}); err != nil {
		return err
	}
	for i, row := range sheet.Rows {
		values := make([]any, len(row.Cells))
		for column, cell := range row.Cells {
			if len(cell.Text) > excelize.TotalCellChars && len(utf16.Encode([]rune(cell.Text))) > excelize.TotalCellChars {
				return invalid.Errorf("%s: a workbook's cell holds at most %d characters", sheet.Place(row, column), excelize.TotalCellChars)
			}
			if !cell.Blank() {
				values[column] = styles.apply(cell, i == 0, sheet.Rounded)
			}
		}
		first, _ := excelize.CoordinatesToCellName(1, i+1) // The rows were counted.
		if err := stream.SetRow(first, values); err != nil {
			return err
		}
	}
	return stream.Flush()
}

func (s styles) apply(cell Cell, header, rounded bool) excelize.Cell {
	serial := Serial(time.Unix(int64(cell.Value), 0))
	switch {
	case header:
		return excelize.Cell{StyleID: s.header, Value: cell.Text}
	case cell.Kind == Number && rounded:
		return excelize.Cell{StyleID: s.rounded, Value: cell.Value}
	case cell.Kind == Number:
		return excelize.Cell{Value: cell.Value}
	case cell.Kind == Date && serial >= serialOf1904 && serial < serialOf10000:
		return excelize.Cell{StyleID: s.date, Value: serial}
	}
	return excelize.Cell{StyleID: s.text, Value: cell.Text}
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
