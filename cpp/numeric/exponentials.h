#pragma once

namespace physiolens {

// out[i] = exp(rate * x[i]), within 1e-15 of it in relative terms. Exponents are clamped to ±700.
void Exponentials(double rate, const double* x, int count, double* out);

}  // namespace physiolens
