package problem_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/jitsched/jitsched/problem"
)

func TestCalendarConvertsBothWays(t *testing.T) {
	origin := time.Date(2028, 2, 28, 8, 0, 0, 0, time.UTC)
	for _, test := range []struct {
		unit problem.Unit
		time float64
		date string
	}{
		{problem.Seconds, 61, "2028-02-28 08:01:01"},
		{problem.Minutes, -481, "2028-02-27 23:59:00"},
		{problem.Hours, 25.5, "2028-02-29 09:30:00"},
		{problem.Days, 2.25, "2028-03-01 14:00:00"},
		{problem.Days, 146097, "2428-02-28 08:00:00"}, // 400 years, which is more than a time.Duration holds.
	} {
		calendar := problem.Calendar{Origin: origin, Unit: test.unit}
		date := calendar.Date(test.time)
		assert.Equal(t, test.date, date.Format(time.DateTime))
		assert.Equal(t, test.time, calendar.Time(date))
	}
}

func TestCalendarReadsTheWallClock(t *testing.T) {
	winter, summer := time.FixedZone("CET", 3600), time.FixedZone("CEST", 7200)
	calendar := problem.Calendar{Origin: time.Date(2026, 3, 28, 8, 0, 0, 0, winter), Unit: problem.Hours}
	assert.Equal(t, 24.0, calendar.Time(time.Date(2026, 3, 29, 8, 0, 0, 0, summer)))
	assert.Equal(t, time.Date(2026, 3, 28, 8, 20, 0, 0, time.UTC), calendar.Date(0.33333), "to the nearest second")
}
