package devs_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/airsweep/airsweep/engine/devs"
)

// A door lets in a customer every two minutes, until none are left.
type door struct {
	devs.Base
	out     *devs.Port[string]
	waiting []string
}

func (d *door) Output()            { d.out.Send(d.waiting[0]) }
func (d *door) External(devs.Time) {}
func (d *door) Internal() {
	if d.waiting = d.waiting[1:]; len(d.waiting) == 0 {
		d.Passivate()
	}
}

// A barista takes three minutes over each order.
type barista struct {
	devs.Base
	orders, served *devs.Port[string]
	queue          []string
}

func (b *barista) Output() { b.served.Send(b.queue[0]) }
func (b *barista) Internal() {
	if b.queue = b.queue[1:]; len(b.queue) == 0 {
		b.Passivate()
	} else {
		b.Hold("brewing", 3*time.Minute)
	}
}

func (b *barista) External(devs.Time) {
	b.queue = append(b.queue, b.orders.Messages()...)
	if b.Phase() == devs.Passive {
		b.Hold("brewing", 3*time.Minute)
	}
}

// A coffee shop, in which the queue grows.
func Example() {
	d := &door{waiting: []string{"first", "second", "third"}}
	d.out = devs.Output[string](d, "out")
	d.Hold("open", 2*time.Minute)
	b := &barista{}
	b.orders, b.served = devs.Input[string](b, "orders"), devs.Output[string](b, "served")

	shop := &devs.Coupled{}
	shop.Add("door", d)
	shop.Add("barista", b)
	devs.Connect(shop, d.out, b.orders)
	b.served.Watch(func(customer string) { fmt.Println(b.Now(), customer) })

	simulator, err := devs.NewSimulator(shop)
	if err != nil {
		log.Fatal(err)
	}
	if err := simulator.Run(context.Background(), devs.Infinity); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 5m0s first
	// 8m0s second
	// 11m0s third
}
