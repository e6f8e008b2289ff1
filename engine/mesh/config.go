package mesh

import (
	"errors"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/radio"
)

// A config holds the parameters that are the same for all nodes and throughout a run.
type config struct {
	channelGap                 time.Duration
	sendDelayMin, sendDelayMax time.Duration
	advDelayMin, advDelayMax   time.Duration
	sampled, filterLatest      bool
	legacy, sharedBuffers      bool
	queuesPerNode              int32
	sourceBuffer, cacheSize    int
	interference               radio.Interference
	medium                     *radio.Medium
	hardware                   radio.Hardware
	capture                    bool
	captureThreshold           float64
	advertiserOverhead         time.Duration

	warmup, duration, cooldown          time.Duration
	updateInterval, relayUpdateInterval time.Duration

	traffic      string
	burstSize    int
	burstGap     time.Duration
	heartbeatTTL bool
	ttlMargin    int

	replayList                         int
	acknowledged                       bool
	ackRetries, responsePayload        int
	ackTimeout                         time.Duration
	responseDelayMin, responseDelayMax time.Duration
	segmentInterval                    time.Duration
	segmentRetransmits                 int

	receiveDelay, receiveWindow time.Duration
	pollRetries, friendQueue    int
}

func readConfig(v engine.Values) config {
	c := config{
		channelGap:   v.Duration("channel_gap"),
		sendDelayMin: v.Duration("send_delay_min"), sendDelayMax: v.Duration("send_delay_max"),
		advDelayMin: v.Duration("adv_delay_min"), advDelayMax: v.Duration("adv_delay_max"),
		sampled: v.Text("reception") == "sampled", filterLatest: v.Text("duplicate_filter") == "latest",
		legacy: v.Text("advertiser") == "legacy", sharedBuffers: v.Bool("shared_buffers"), queuesPerNode: 1,
		sourceBuffer: v.Int("source_buffer"), cacheSize: v.Int("cache_size"),
		capture: v.Get("capture_threshold") != nil, captureThreshold: v.Number("capture_threshold"),
		advertiserOverhead: v.Duration("advertiser_overhead"),

		warmup: v.Duration("warmup"), duration: v.Duration("duration"), cooldown: v.Duration("cooldown"),
		updateInterval: v.Duration("update_interval"), relayUpdateInterval: v.Duration("relay_update_interval"),

		traffic: v.Text("traffic"), burstSize: v.Int("burst_size"), burstGap: v.Duration("burst_gap"),
		heartbeatTTL: v.Bool("heartbeat_ttl"), ttlMargin: v.Int("ttl_margin"),

		replayList: v.Int("replay_list"), acknowledged: v.Bool("acknowledged"), ackRetries: v.Int("ack_retries"),
		responsePayload: v.Int("response_payload"), ackTimeout: v.Duration("ack_timeout"),
		responseDelayMin: v.Duration("response_delay_min"), responseDelayMax: v.Duration("response_delay_max"),
		segmentInterval: v.Duration("segment_interval"), segmentRetransmits: v.Int("segment_retransmits"),

		receiveDelay: v.Duration("receive_delay"), receiveWindow: v.Duration("receive_window"),
		pollRetries: v.Int("poll_retries"), friendQueue: v.Int("friend_queue"),
	}
	if !c.legacy {
		c.queuesPerNode += int32(v.Int("relay_sets"))
	}
	return c
}

// shortestHeartbeat keeps a run from drowning in heartbeats.
const shortestHeartbeat = time.Millisecond

// checkTimes finds times that contradict each other.
func checkTimes(v engine.Values) error {
	var problems []error
	refuse := func(name, format string, args ...any) {
		problems = append(problems, engine.Invalid(name, format, args...))
	}
	if warmup, duration := v.Duration("warmup"), v.Duration("duration"); warmup >= duration {
		refuse("warmup", "%v leaves nothing to measure before duration, %v, which counts from the start", warmup, duration)
	}
	if window, interval := v.Duration("scan_window"), v.Duration("scan_interval"); window > interval {
		problems = append(problems, windowTooLong("scan_window", window, interval))
	}
	for _, names := range [][2]string{
		{"send_delay_min", "send_delay_max"}, {"adv_delay_min", "adv_delay_max"}, {"response_delay_min", "response_delay_max"},
	} {
		if low, high := v.Duration(names[0]), v.Duration(names[1]); low > high && v.Given(names[0]) {
			refuse(names[0], "%v is above %s, %v; set both", low, names[1], high)
		} else if low > high {
			refuse(names[1], "%v is below %s, %v; set both", high, names[0], low)
		}
	}
	if size, gap := v.Int("burst_size"), v.Duration("burst_gap"); v.Text("traffic") == trafficBurst &&
		time.Duration(size)*gap > v.Duration("gen_interval") {
		refuse("burst_size", "%d messages, %v apart, do not fit in gen_interval, %v", size, gap, v.Duration("gen_interval"))
	}
	return errors.Join(append(problems, checkHeartbeat("heartbeat_interval", v.Duration("heartbeat_interval")))...)
}

func checkHeartbeat(path string, interval time.Duration) error {
	if interval > 0 && interval < shortestHeartbeat {
		return engine.Invalid(path, "%v is below the limit of %v; 0s turns heartbeats off", interval, shortestHeartbeat)
	}
	return nil
}
