package wifi

import (
	"slices"
	"strconv"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/radio"
	"github.com/airsweep/airsweep/engine/wifi/internal/dot11"
	"github.com/airsweep/airsweep/engine/wifi/internal/ip6"
	"github.com/airsweep/airsweep/internal/suggest"
)

var (
	phys         = map[string]*dot11.PHY{"b": dot11.B(), "g": dot11.G()}
	mediumParams = engine.Record(radio.MediumParams()...)
)

func (p *plan) readRadio() {
	v := p.values
	p.air = dot11.Config{
		PHY: phys[v.Text("phy")], Noise: v.Number("noise"), CCAThreshold: v.Number("cca_threshold"),
		RTSThreshold: v.Int("rts_threshold"), RetryLimit: v.Int("retry_limit"), Queue: v.Int("wifi_queue"),
		BeaconInterval: v.Duration("beacon_interval"),
		Roaming: dot11.Roaming{
			Threshold: v.Number("roam_threshold"), Hysteresis: v.Number("roam_hysteresis"), Anticipation: v.Number("anticipation"),
			MissedBeacons: v.Int("missed_beacons"), Passive: v.Text("scanning") == "passive",
			MinChannelTime: v.Duration("min_channel_time"), MaxChannelTime: v.Duration("max_channel_time"),
			ChannelSwitch: v.Duration("channel_switch"), RescanInterval: v.Duration("rescan_interval"),
		},
		Security: dot11.Security{
			Keys: v.Text("security") != "open", CacheKeys: v.Text("key_caching") != "none", ShareKeys: v.Text("key_caching") == "shared",
		},
	}
	if v.Text("security") == "802.1x" {
		p.air.Security.EAPRounds, p.air.Security.ServerDelay = v.Int("eap_round_trips"), v.Duration("auth_server_delay")
	}
	p.air.BasicRate = p.rate("basic_rate")
	if v.Text("data_rate") != "auto" {
		p.air.Rate = p.rate("data_rate")
	}
	p.inOrder("min_channel_time", "max_channel_time")

	shared := mediumParams.Defaults().With("min_snr", p.air.PHY.Rates[0].SINR).With("sensitivity", p.air.Sensitivity())
	for _, name := range mediumParams.Names() {
		if _, ours := v.Type().Field(name); ours && v.Get(name) != nil {
			shared = shared.With(name, v.Get(name))
		}
	}
	var err error
	if p.medium, err = radio.NewMedium(shared); err != nil {
		p.problems = append(p.problems, err)
		return
	}
	p.air.Roaming.Reach = p.medium.NominalRange()
}

func (p *plan) rate(name string) *dot11.Rate {
	rates, mbps := p.air.PHY.Rates, p.values.Number(name)
	if i := slices.IndexFunc(rates, func(r dot11.Rate) bool { return r.Mbps == mbps }); i >= 0 {
		return &rates[i]
	}
	var choices []string
	for _, r := range rates {
		choices = append(choices, strconv.FormatFloat(r.Mbps, 'g', -1, 64))
	}
	p.refuse(name, "802.11%s has no rate of %g Mb/s; choose %s", p.values.Text("phy"), mbps, suggest.Or(choices))
	return nil
}

func (p *plan) inOrder(least, most string) {
	if low, high := p.values.Duration(least), p.values.Duration(most); low > high {
		p.refuse(least, "%v is above %s, %v; set both", low, most, high)
	}
}

func (p *plan) readIP() {
	v := p.values
	p.ip = ip6.Config{
		MinRAInterval: v.Duration("ra_interval_min"), MaxRAInterval: v.Duration("ra_interval_max"), MaxRADelay: v.Duration("ra_delay_max"),
		MissedRAs: v.Int("missed_advertisements"), RetransTimer: v.Duration("retrans_timer"),
		Optimistic: v.Text("dad") == "optimistic", DNA: v.Bool("dna"),
		BindingLifetime: v.Duration("binding_lifetime"), Buffer: v.Int("handover_buffer"),
	}
	p.inOrder("ra_interval_min", "ra_interval_max")
}
