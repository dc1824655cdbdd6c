# Generates both cores of link.toml, and sends frames through them: make EBN0=2.5 FRAMES=10000

EBN0 := 2.0
FRAMES := 2000
SEED := 1
IBFEC := ibfec

BENCH := link_tb.v awgn_channel.v random_word.v
CORES = -F build/encoder/files.f -F build/decoder/files.f
# The lengths of a frame and of its message are on the line "Code ... (n, k)" of `inspect`.
LENGTHS = $(shell $(IBFEC) inspect build/decoder/design.json | \
	sed -nE 's/^Code.*[(]([0-9]+), ([0-9]+)[)].*/-GN=\1 -GK=\2/p')

.PHONY: run clean

run: build/link_tb
	@build/link_tb +ebn0=$(EBN0) +frames=$(FRAMES) +seed=$(SEED)

build/link_tb: $(BENCH) build/cores
	verilator --binary -Wall -j 0 --Mdir build/verilator -o ../link_tb --top-module link_tb \
		$(LENGTHS) $(BENCH) $(CORES) > build/verilator.log

build/cores: link.toml
	$(IBFEC) generate link.toml --out build/decoder
	$(IBFEC) generate build/decoder/design.json --encoder --out build/encoder
	touch $@

clean:
	rm -rf build
