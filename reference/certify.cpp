#include "rhcert/reference/certify.hpp"
