# Builds the hosts with the irkc on PATH. Only `coupled` needs PETSc and libirk.
IRKC = irkc
MPICC = mpicc
CFLAGS = -O2 -march=native -ffp-contract=fast -fno-math-errno
CXXFLAGS = -O2
LDLIBS = -lm

all: plain newton libdiffusion.so coupled

%_stepper.c: %.irk
	$(IRKC) --emit=library --no-makefile $< -o $@

%.c: %.irk
	$(IRKC) --emit=kernels --no-makefile $< -o $@

%.o: %.c
	$(CC) $(CFLAGS) -fPIC -c $< -o $@

lib%.so: %.o
	$(CC) -shared $^ -o $@ $(LDLIBS)

plain: plain.c diffusion.o
	$(CC) $(CFLAGS) $^ -o $@ $(LDLIBS)

newton: newton.cpp fisher.o
	$(CXX) $(CXXFLAGS) $^ -o $@ $(LDLIBS)

coupled: coupled.c diffusion_stepper.c heating_stepper.c
	$(MPICC) $(CFLAGS) $^ -o $@ $$(pkg-config --cflags --libs irk) $(LDLIBS)

clean:
	rm -f plain newton coupled *.o *.so diffusion.[ch] fisher.[ch] *_stepper.[ch]

.SECONDARY:
.PHONY: all clean
