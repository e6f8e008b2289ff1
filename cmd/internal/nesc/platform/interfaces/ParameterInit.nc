/** Sets a component up with a value. */
interface ParameterInit<parameter> {
  command error_t init(parameter param);
}
