#include "rhcert/validators/certificate.hpp"
