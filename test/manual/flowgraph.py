"""Loops interleaved cf32 through GNU Radio's channel model into a ZMQ sink on loopback, and prints its address."""
import sys

from gnuradio import blocks, channels, gr, zeromq

path, antennas, rate, kind, tags = sys.argv[1], int(sys.argv[2]), float(sys.argv[3]), sys.argv[4], sys.argv[5] == "true"
size = gr.sizeof_gr_complex
graph = gr.top_block()
split = blocks.vector_to_streams(size, antennas)
join = blocks.streams_to_vector(size, antennas)
make_sink = zeromq.pub_sink if kind == "pub" else zeromq.push_sink
sink = make_sink(size, antennas, "tcp://127.0.0.1:*", 100, tags, -1)
graph.connect(blocks.file_source(size * antennas, path, True), blocks.throttle(size * antennas, rate), split)
for antenna in range(antennas):
    # 0.001 cycles a sample of carrier offset, and 10 ppm of clock error.
    model = channels.channel_model(0.03, 0.001, 1.00001, [1], antenna + 1)
    graph.connect((split, antenna), model, (join, antenna))
graph.connect(join, sink)
graph.start()
print(sink.last_endpoint(), flush=True)
sys.stdin.read()
graph.stop()
graph.wait()
