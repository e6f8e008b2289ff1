/** Not in TinyOS: lets an application count things. Guard its use with #ifdef PLATFORM_DEVS. */
module ReportC {
  provides interface Report;
}
implementation {
  command void Report.add(const char* name, int32_t amount) { mote_count(name, strlen(name), amount); }
}
