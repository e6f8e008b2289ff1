COMPONENT = BlinkAppC
include $(TINYOS_ROOT_DIR)/Makefile.include
