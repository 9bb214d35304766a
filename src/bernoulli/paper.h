/* This folder is the method of Islam and Shirin (2011): Galerkin's method with
   Bernoulli polynomials, on one polynomial of degree n. docs/method.md defines
   it. Below are the paper's equation numbers; each function's comment repeats
   them, and tests/paper.py keeps the two in step.

   The paper's objects, and where they are:

   (2)  Br_i                   bg_bernoulli_polynomial, poly/bernoulli.c
   (4)  the map to [0, 1]      bg_lifted_form_init, lift.c
   (5)  u = sum of a_i Br_i    bg_space_index, basis.c
   (5)  a result's a_i         bg_bernoulli_from_legendre, poly/bernoulli.c
   (6)  weighted residuals     bg_moments_compute, moments.c
   (7)  the Galerkin equations bg_weak_form_init, weak_form.c
   (7)  their boundary terms   set_natural_end, weak_form.c
   (7)  one of them, evaluated set_equation, jacobian.c
   (8)  D and F, Robin ends    set_row, assemble.c
   (8)  the same in the Br_i   bg_system_fractions, system.c
   (8)  D a = F, solved        bg_exact_solve, exact.c
   (9)  F, Dirichlet ends      substitute_lift, lift.c
   (10) Neumann ends           add_end, assemble.c
   (20) the lift theta         bg_lift_function, lift.c
   (21) (6) for example 5      bg_moments_compute, moments.c
   (22) (7) for example 5      bg_weak_form_init, weak_form.c
   (23) (D + C) A = G          bg_iterate, iterates.c
   (24) its D, C and G         interpolate, iterate_form.c
   (25) the start, D A = G     iterate_zero, iterates.c
   (27) (5) for example 6      bg_space_index, basis.c
   (28) (7) for example 6      bg_weak_form_init, weak_form.c
   (29) (24) for example 6     interpolate, iterate_form.c
   (30) (25) for example 6     iterate_zero, iterates.c
   (stopping rule) degree      try_degree, degree_rule.c
   (stopping rule) iterates    review, iterates.c

   The code departs from the paper's formulas in two ways, neither of which
   changes the approximant. It does not integrate by parts, so that one formula
   serves any equation (weak_form.h). And it computes in integrated Legendre
   polynomials (hierarchy.h), which span the same space as the Br_i and are
   well conditioned; basis.c converts exactly.

   Read in this order:

   1. The equations: weak_form, lift, basis, hierarchy.
   2. bg_solve_degree in approximant.c, which takes one of two paths.
   3. In fractions: exact, assemble, rational_moments, rows, modular.
   4. In balls. Finding: newton, gram_solve, starts, isolation. Proving: proof,
      jacobian, products, gram.
   5. The integrals of 4: moments, terms, moment_sum, quadrature, sampling; at
      a singular end, singular_integrand and tanh_sinh.
   6. The paper's iteration and its degree: iterate_form, iterates,
      degree_rule.
   7. The tables of D and F, and of their conditioning: system, system_table,
      and the files that conditioning.h names. */
