package window

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"marey/model"
)

type tariffForm struct {
	currency          *entry
	demand, days, co2 *numberEntry
	prices            []*tariffPrice
	rows              *fyne.Container
}

type tariffPrice struct {
	from  *entry
	price *numberEntry
}

func (w *window) showTariffDialog() {
	t := cmp.Or(w.session.Study.Tariff, &model.Tariff{Currency: "EUR", DaysPerYear: 365, Prices: []model.Price{{}}})
	f := &tariffForm{currency: newEntry(""), rows: container.NewVBox(), demand: newNumberEntry("Demand charge, a kW and year", 1, t.DemandPerKWYear),
		days: newNumberEntry("Days like this in a year", 1, t.DaysPerYear), co2: newNumberEntry("CO₂, kg a kWh", 1, t.CO2KgPerKWh)}
	f.currency.SetText(t.Currency)
	for _, price := range t.Prices {
		f.addPrice(price)
	}
	list := container.NewVScroll(f.rows)
	list.SetMinSize(fyne.NewSize(0, 150))
	add := widget.NewButton("Add a price", func() {
		f.addPrice(model.Price{From: 22 * model.Hour})
		list.ScrollToBottom()
	})
	content := container.NewVBox(widget.NewForm(widget.NewFormItem("Currency", f.currency), f.days.item(), f.demand.item(), f.co2.item()),
		container.NewGridWithColumns(2, strong("From this time of day"), strong("A kWh costs")), list,
		container.NewBorder(nil, nil, add, nil, muted("The demand charge is on the highest 15-minute mean.")))
	w.ask("Tariff", "Apply", 480, content, func() error {
		tariff, err := f.result()
		if err != nil {
			return err
		}
		return w.session.EditStudy("edit the tariff", func(s *model.Study) { s.Tariff = tariff })
	})
}

func (f *tariffForm) addPrice(p model.Price) {
	price := &tariffPrice{newEntry(""), newNumberEntry("The price", 1, p.PerKWh)}
	price.from.SetText(strings.TrimSuffix(p.From.Clock(), ":00"))
	var row fyne.CanvasObject
	remove := widget.NewButtonWithIcon("", theme.DeleteIcon(), func() {
		f.prices = slices.DeleteFunc(f.prices, func(other *tariffPrice) bool { return other == price })
		f.rows.Remove(row)
	})
	row = container.NewGridWithColumns(2, price.from, container.NewBorder(nil, nil, nil, remove, price.price.entry))
	f.prices = append(f.prices, price)
	f.rows.Add(row)
}

func (f *tariffForm) result() (*model.Tariff, error) {
	t := &model.Tariff{Currency: strings.TrimSpace(f.currency.Text), Prices: make([]model.Price, len(f.prices))}
	err := cmp.Or(f.days.take(&t.DaysPerYear), f.demand.take(&t.DemandPerKWYear), f.co2.take(&t.CO2KgPerKWh))
	for i, row := range f.prices {
		from, bad := model.ParseTime(row.from.Text)
		if bad != nil || !strings.Contains(row.from.Text, ":") {
			return nil, fmt.Errorf("the time “%s” is not one such as 6:00 or 22:30", row.from.Text)
		}
		t.Prices[i].From, err = from, cmp.Or(err, row.price.take(&t.Prices[i].PerKWh))
	}
	slices.SortStableFunc(t.Prices, func(a, b model.Price) int { return cmp.Compare(a.From, b.From) })
	return t, cmp.Or(err, t.Validate())
}
