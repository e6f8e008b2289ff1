COMPONENT = TourAppC
CFLAGS += -DGREETING=\"hello\" -Os
include $(TINYOS_ROOT_DIR)/Makefile.include
