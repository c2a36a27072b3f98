package window

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"

	"marey/model/safefile"
)

// The tests of this package open real windows on an Xvfb of their own and drive
// them with xdotool. MAREY_SHOTS names a folder for screenshots, MAREY_SIZE the
// window's size such as 1920x1080; FYNE_THEME and FYNE_SCALE work as usual.

// noDisplay says why no window can be opened, and is empty if one can.
var noDisplay string

// screenFile is where Xvfb keeps its screen, as an X window dump.
var screenFile string

func TestMain(m *testing.M) {
	stop, err := startXvfb()
	if err != nil {
		noDisplay = err.Error()
		os.Exit(m.Run())
	}
	app := newApp("test")
	app.NewWindow("keeps the application alive between tests")
	status := 0
	app.Lifecycle().SetOnStarted(func() {
		go func() {
			status = m.Run()
			fyne.Do(app.Quit)
		}()
	})
	app.Run()
	stop()
	os.Exit(status)
}

func startXvfb() (stop func(), err error) {
	if _, err := exec.LookPath("xdotool"); err != nil {
		return nil, err
	}
	home, err := os.MkdirTemp("", "marey-home")
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(filepath.Join(home, "fyne", "marey.planner"), 0o700); err != nil {
		return nil, err
	}
	screenFile = filepath.Join(home, "Xvfb_screen0")
	server := exec.Command("Xvfb", "-displayfd", "1", "-screen", "0", "3840x2160x24", "-fbdir", home, "-nocursor", "-nolisten", "tcp", "-terminate", "60")
	out, err := server.StdoutPipe()
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		return nil, err
	}
	display, err := bufio.NewReader(out).ReadString('\n')
	for key, value := range map[string]string{"DISPLAY": ":" + strings.TrimSpace(display), "XDG_CONFIG_HOME": home, "XDG_CACHE_HOME": home,
		"LP_NUM_THREADS": "2", "FYNE_THEME": cmp.Or(os.Getenv("FYNE_THEME"), "light"), "FYNE_DISABLE_DPI_DETECTION": "1"} {
		err = cmp.Or(err, os.Setenv(key, value))
	}
	return func() {
		_ = server.Process.Signal(os.Interrupt)
		_ = server.Wait()
		_ = os.RemoveAll(home)
	}, err
}

// driver works a real window as a planner would.
type driver struct {
	testing.TB
	w *window
}

// openWindow shows a window on the demo.
func openWindow(tb testing.TB) *driver {
	tb.Helper()
	if noDisplay != "" {
		tb.Skip("the window's tests need Xvfb and xdotool: ", noDisplay)
	}
	d := &driver{TB: tb}
	fyne.DoAndWait(func() {
		d.w = newWindow(fyne.CurrentApp())
		var size fyne.Size
		if n, _ := fmt.Sscanf(os.Getenv("MAREY_SIZE"), "%fx%f", &size.Width, &size.Height); n == 2 {
			d.w.Resize(size)
		}
		d.w.openDemo()
		d.w.Show()
	})
	tb.Cleanup(func() {
		if tb.Failed() {
			d.shoot("failed-" + filepath.Base(tb.Name()))
		}
		fyne.DoAndWait(func() {
			d.w.leave()
			d.w.Close()
		})
	})
	d.until("the demo is drawn", func() bool { return d.w.timetable.diagram.Drawn() != nil })
	d.xdotool("search", "--sync", "--onlyvisible", "--name", "Marey", "windowmove", "0", "0", "windowfocus", "--sync")
	return d
}

// read evaluates something on the UI goroutine.
func read[T any](get func() T) (value T) {
	fyne.DoAndWait(func() { value = get() })
	return value
}

// until waits for a condition, which is evaluated on the UI goroutine. The
// limit only keeps a broken test from hanging.
func (d *driver) until(what string, holds func() bool) {
	d.Helper()
	for deadline := time.Now().Add(40 * time.Second); !read(holds); time.Sleep(25 * time.Millisecond) {
		if time.Now().After(deadline) {
			d.Fatalf("waited in vain until %s", what)
		}
	}
}

// settle lets the window take in the events sent so far and draw a frame.
func (d *driver) settle() {
	for range 4 {
		time.Sleep(20 * time.Millisecond)
		fyne.DoAndWait(func() {})
	}
}

func (d *driver) xdotool(args ...string) {
	d.Helper()
	if out, err := exec.Command("xdotool", args...).CombinedOutput(); err != nil {
		d.Fatalf("xdotool %v: %v: %s", args, err, out)
	}
	d.settle()
}

// moveTo puts the pointer at a position within an object.
func (d *driver) moveTo(object fyne.CanvasObject, at fyne.Position) {
	d.Helper()
	pixel := read(func() image.Point {
		return image.Pt(d.w.Canvas().PixelCoordinateForPosition(fyne.CurrentApp().Driver().AbsolutePositionForObject(object).Add(at)))
	})
	d.xdotool("mousemove", strconv.Itoa(pixel.X), strconv.Itoa(pixel.Y))
}

// find returns the last visible text that equals the given one, or else begins
// with it, in the top dialog if there is one. Call it on the UI goroutine.
func (d *driver) find(prefix string) (found fyne.CanvasObject) {
	exact := false
	var walk func(fyne.CanvasObject)
	walk = func(object fyne.CanvasObject) {
		if object == nil || !object.Visible() {
			return
		}
		var children []fyne.CanvasObject
		switch o := object.(type) {
		case *canvas.Text:
			if o.Text == prefix || !exact && strings.HasPrefix(o.Text, prefix) {
				found, exact = o, o.Text == prefix
			}
		case *fyne.Container:
			children = o.Objects
		case fyne.Widget:
			children = test.WidgetRenderer(o).Objects()
		}
		for _, child := range children {
			walk(child)
		}
	}
	walk(cmp.Or(d.w.Canvas().Overlays().Top(), d.w.Content()))
	return found
}

// see waits for a text to appear.
func (d *driver) see(prefix string) (found fyne.CanvasObject) {
	d.Helper()
	d.until(fmt.Sprintf("%q shows", prefix), func() bool { found = d.find(prefix); return found != nil })
	return found
}

func (d *driver) click(prefix string) {
	d.Helper()
	d.see(prefix)
	d.settle()
	d.moveTo(d.see(prefix), fyne.NewPos(4, 7))
	d.xdotool("click", "1")
}

// choose carries out the menu entry that has, or else begins with, the label.
func (d *driver) choose(label string) {
	d.Helper()
	d.until(fmt.Sprintf("a menu offers %q", label), func() bool {
		var found *fyne.MenuItem
		var walk func(*fyne.Menu)
		walk = func(menu *fyne.Menu) {
			for _, item := range menu.Items {
				if item.ChildMenu != nil {
					walk(item.ChildMenu)
				} else if !item.Disabled && (item.Label == label || found == nil && strings.HasPrefix(item.Label, label)) {
					found = item
				}
			}
		}
		for _, menu := range d.w.MainMenu().Items {
			walk(menu)
		}
		if found != nil {
			found.Action()
		}
		return found != nil
	})
	d.settle()
}

// drag moves the pointer by some points with the button down.
func (d *driver) drag(dx, dy int) {
	d.Helper()
	scale := read(d.w.Canvas().Scale)
	half := []string{"mousemove_relative", "--", strconv.Itoa(int(scale * float32(dx) / 2)), strconv.Itoa(int(scale * float32(dy) / 2))}
	for _, step := range [][]string{{"mousedown", "1"}, half, half, {"mouseup", "1"}} {
		d.xdotool(step...)
	}
}

// enter types into the focused field and presses Return.
func (d *driver) enter(text string) {
	d.Helper()
	d.xdotool("type", "--delay", "2", text)
	d.xdotool("key", "Return")
}

// screen returns the window's pixels as the X server shows them.
func (d *driver) screen() *image.RGBA {
	d.Helper()
	dump, err := os.ReadFile(screenFile)
	if err != nil {
		d.Fatal(err)
	}
	field := func(index int) int { return int(binary.BigEndian.Uint32(dump[4*index:])) }
	const headerSize, bytesPerLine, colours, colourSize = 0, 12, 19, 12
	pixels := dump[field(headerSize)+field(colours)*colourSize:]
	picture := image.NewRGBA(image.Rectangle{Max: read(func() image.Point {
		size, scale := d.w.Canvas().Size(), d.w.Canvas().Scale()
		return image.Pt(int(size.Width*scale), int(size.Height*scale))
	})})
	for y := range picture.Rect.Dy() {
		for x := range picture.Rect.Dx() {
			p := pixels[y*field(bytesPerLine)+4*x:]
			picture.SetRGBA(x, y, color.RGBA{R: p[2], G: p[1], B: p[0], A: 0xff})
		}
	}
	return picture
}

// shows reports whether a colour is on the screen.
func (d *driver) shows(colour color.NRGBA) bool {
	d.Helper()
	return bytes.Contains(d.screen().Pix, []byte{colour.R, colour.G, colour.B, 0xff})
}

// shoot saves a screenshot if MAREY_SHOTS is set.
func (d *driver) shoot(name string) {
	d.Helper()
	folder := os.Getenv("MAREY_SHOTS")
	if folder == "" {
		return
	}
	time.Sleep(400 * time.Millisecond) // for the animations of buttons and tabs
	d.settle()
	picture := d.screen()
	if err := os.MkdirAll(folder, 0o777); err != nil {
		d.Fatal(err)
	}
	if err := safefile.Write(filepath.Join(folder, name+".png"), func(w io.Writer) error { return png.Encode(w, picture) }); err != nil {
		d.Error(err)
	}
}
