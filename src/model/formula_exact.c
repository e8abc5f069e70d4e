/* The values of the formula operations that lie in Q(pi). */
#include "model/formula.h"

/* Values that would take more bits are left unknown. */
enum {
    LARGEST_SIZE = 1 << 15
};

/* Sets n = scale * a / pi modulo the period, if that is an integer. */
static bool angle_index(ulong *n, const dgc_real_t a, slong scale, ulong period) {
    fmpq_t q;
    fmpq_init(q);
    bool found = dgc_real_get_pi_multiple(q, a);
    fmpq_mul_si(q, q, scale);
    found = found && fmpz_is_one(fmpq_denref(q));
    *n = fmpz_fdiv_ui(fmpq_numref(q), period);
    fmpq_clear(q);
    return found;
}

/* sin(a + sixths * pi/6). Its only rational values at rational angles are 0, 1/2 and 1 (Niven). */
static bool exact_sine(dgc_real_t value, const dgc_real_t a, ulong sixths) {
    static const int doubled[6] = {0, 1, -1, 2, -1, 1}; /* -1: irrational */
    ulong n = 0;
    if (!angle_index(&n, a, 6, 12))
        return false;
    n = (n + sixths) % 12;
    fmpz_poly_q_set_si(value, n < 6 ? doubled[n % 6] : -doubled[n % 6]);
    fmpz_poly_q_scalar_div_si(value, value, 2);
    return doubled[n % 6] >= 0;
}

static bool exact_tangent(dgc_real_t value, const dgc_real_t a) {
    ulong n = 0;
    if (!angle_index(&n, a, 4, 4) || n == 2)
        return false;
    fmpz_poly_q_set_si(value, n == 3 ? -1 : (slong)n);
    return true;
}

/* atan(0) = 0 and atan(+-1) = +-pi/4. */
static bool exact_arctangent(dgc_real_t value, const dgc_real_t a) {
    fmpq_t q;
    fmpq_init(q);
    bool found = dgc_real_get_fmpq(q, a) && (fmpq_is_zero(q) || fmpq_is_pm1(q));
    fmpq_div_2exp(q, q, 2);
    dgc_real_set_pi_times(value, q);
    fmpq_clear(q);
    return found;
}

/* The n-th root of a, if both are nonnegative rationals. */
static bool exact_root(dgc_real_t value, const dgc_real_t a, slong n) {
    fmpq_t q, root, power;
    fmpq_init(q);
    fmpq_init(root);
    fmpq_init(power);
    bool found = dgc_real_get_fmpq(q, a) && fmpq_sgn(q) >= 0;
    if (found) {
        fmpz_root(fmpq_numref(root), fmpq_numref(q), n);
        fmpz_root(fmpq_denref(root), fmpq_denref(q), n);
        fmpq_pow_si(power, root, n);
        found = fmpq_equal(power, q);
    }
    if (found)
        dgc_real_set_fmpq(value, root);
    fmpq_clear(q);
    fmpq_clear(root);
    fmpq_clear(power);
    return found;
}

static bool exact_power(dgc_real_t value, const dgc_real_t a, const dgc_real_t b) {
    fmpq_t exponent;
    fmpq_init(exponent);
    bool found = dgc_real_get_fmpq(exponent, b) && fmpq_height_bits(exponent) < 16;
    slong p = found ? fmpz_get_si(fmpq_numref(exponent)) : 0;
    slong q = found ? fmpz_get_si(fmpq_denref(exponent)) : 1;
    fmpq_clear(exponent);

    slong growth = a->num->length + a->den->length > 2 ? FLINT_ABS(p) : 1;
    if (!found || dgc_real_size(a) * FLINT_ABS(p) * growth > 8L * LARGEST_SIZE ||
        (p < 0 && fmpz_poly_q_is_zero(a)))
        return false;
    fmpz_poly_q_set(value, a);
    if (q > 1 && !exact_root(value, a, q))
        return false;
    fmpz_poly_q_pow(value, value, (ulong)FLINT_ABS(p));
    if (p < 0)
        fmpz_poly_q_inv(value, value);
    return true;
}

static bool exact_unary(dgc_real_t value, dgc_op op, const dgc_real_t a) {
    switch (op) {
    case DGC_OP_NEG:
        fmpz_poly_q_neg(value, a);
        return true;
    case DGC_OP_SIN:
    case DGC_OP_COS:
        return exact_sine(value, a, op == DGC_OP_COS ? 3 : 0);
    case DGC_OP_TAN:
        return exact_tangent(value, a);
    case DGC_OP_ATAN:
        return exact_arctangent(value, a);
    case DGC_OP_EXP:
    case DGC_OP_COSH:
        fmpz_poly_q_one(value);
        return fmpz_poly_q_is_zero(a);
    case DGC_OP_SINH:
    case DGC_OP_TANH:
        fmpz_poly_q_zero(value);
        return fmpz_poly_q_is_zero(a);
    case DGC_OP_LOG:
        fmpz_poly_q_zero(value);
        return fmpz_poly_q_is_one(a);
    case DGC_OP_ABS:
        fmpz_poly_q_scalar_mul_si(value, a, dgc_real_sign(a) < 0 ? -1 : 1);
        return true;
    case DGC_OP_SIGN:
        fmpz_poly_q_set_si(value, dgc_real_sign(a));
        return true;
    case DGC_OP_STEP:
        fmpz_poly_q_set_si(value, dgc_real_sign(a) + 1);
        fmpz_poly_q_scalar_div_si(value, value, 2);
        return true;
    default:
        return false;
    }
}

static bool exact_binary(dgc_real_t value, dgc_op op, const dgc_real_t a, const dgc_real_t b) {
    switch (op) {
    case DGC_OP_ADD:
        fmpz_poly_q_add(value, a, b);
        return true;
    case DGC_OP_SUB:
        fmpz_poly_q_sub(value, a, b);
        return true;
    case DGC_OP_MUL:
        fmpz_poly_q_mul(value, a, b);
        return true;
    case DGC_OP_DIV:
        if (fmpz_poly_q_is_zero(b))
            return false;
        fmpz_poly_q_div(value, a, b);
        return true;
    case DGC_OP_POWER:
    case DGC_OP_ROOT:
    case DGC_OP_POW:
        return exact_power(value, a, b);
    case DGC_OP_MIN:
    case DGC_OP_MAX:
        fmpz_poly_q_set(value, (dgc_real_cmp(a, b) < 0) == (op == DGC_OP_MIN) ? a : b);
        return true;
    default:
        return exact_unary(value, op, a);
    }
}

bool dgc_op_exact(dgc_real_t value, dgc_op op, const dgc_real *a, const dgc_real *b) {
    bool a_zero = a && fmpz_poly_q_is_zero(a), b_zero = b && fmpz_poly_q_is_zero(b);
    if ((op == DGC_OP_MUL && (a_zero || b_zero)) || (op == DGC_OP_DIV && a_zero && !b_zero)) {
        fmpz_poly_q_zero(value);
        return true;
    }
    bool found = a && (b ? exact_binary(value, op, a, b) : exact_unary(value, op, a));
    return found && dgc_real_size(value) <= LARGEST_SIZE;
}
