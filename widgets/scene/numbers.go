package scene

import (
	"math"
	"strconv"
	"strings"

	"marey/model"
)

// Number writes x with the given decimals, commas between thousands and a true minus.
func Number(x float64, decimals int) string {
	text := strconv.FormatFloat(math.Abs(x), 'f', decimals, 64)
	whole, _, _ := strings.Cut(text, ".")
	for at := len(whole) - 3; at > 0; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	if x < 0 && strings.Trim(text, "0.") != "" {
		return "−" + text
	}
	return text
}

// Signed is Number with a plus sign where that has no minus.
func Signed(x float64, decimals int) string {
	text := Number(x, decimals)
	if strings.HasPrefix(text, "−") {
		return text
	}
	return "+" + text
}

// Energy writes an energy in kWh or MWh, whichever reads better.
func Energy(e model.KWh) string {
	if math.Abs(float64(e)) >= 10_000 {
		return Number(float64(e)/1000, 2) + " MWh"
	}
	return Number(float64(e), 1) + " kWh"
}

// Megawatts labels an axis.
func Megawatts(kw float64) string { return strconv.FormatFloat(kw/1000, 'g', 6, 64) + " MW" }

// RoundStep is the least of 1, 2, 5, 10, 20 and so on that is at least x.
func RoundStep(x float64) float64 {
	decade := math.Pow(10, math.Floor(math.Log10(max(x, 1e-9))))
	for _, factor := range []float64{1, 2, 5} {
		if decade*factor >= x {
			return decade * factor
		}
	}
	return 10 * decade
}
