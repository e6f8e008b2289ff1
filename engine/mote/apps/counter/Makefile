COMPONENT = CounterAppC
include $(TINYOS_ROOT_DIR)/Makefile.include
