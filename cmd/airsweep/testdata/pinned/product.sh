#!/bin/sh
echo "{\"product\": $(($1 * $2))}"
