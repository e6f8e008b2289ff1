COMPONENT = BaseStationAppC
include $(TINYOS_ROOT_DIR)/Makefile.include
