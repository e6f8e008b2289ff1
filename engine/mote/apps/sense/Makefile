COMPONENT = SenseAppC
include $(TINYOS_ROOT_DIR)/Makefile.include
