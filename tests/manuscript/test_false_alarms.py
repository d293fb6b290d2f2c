"""What is no slip is never refuted, and what only resembles it still is."""

import pytest

INNOCENT = {
    "a rule of cardinals": r"\[ a = 1 \] Then $\kappa \cdot \kappa = \kappa$.",
    "a new short formula": r"Here \[ F(y) = y^2. \] Thus \[ F(y) = y^{500}. \]",
    "an antecedent": r"\[ b d + b = 1 \Rightarrow b = d \]",
    "two signs of a slope": r"\begin{align} f'(x) &> 0 \Leftrightarrow x < \frac{a}{b} \\ "
    r"&< 0 \Leftrightarrow x > \frac{a}{b} \end{align}",
    "parts of a function": r"\[ X = U - V \text{ and } Y = U + V \]",
    "a first term that is 0": r"\[ m = \sum_{j=1}^n M_{j-1} = \sum_{k=1}^{n-1} M_k \]",
    "an interval within a support": r"Let $X \sim U(a, b)$. "
    r"\[ p = \Pr(c \le X \le d) = \int_c^d \frac{dx}{b-a} \]",
    "a list of data": r"\[ m = \frac{92 + \cdots + 104}{8} = \frac{768}{8} = 96 \]",
    "per cent as a unit": r"\[ m = \frac{336}{8} = 42\% \]",
    "a transpose beside a horizon": r"Let $T > 0$ and $T = n + 1$. \[ z = (A - B)^T C = (A^T - B^T) C \]",
    "a mean with no brackets": r"\[ c = E\,XY = (E\,X) (E\,Y) \]",
    "a martingale": r"\[ \mathbb{E}[X_c] = \mathbb{E}[X_b] = \dots = \mathbb{E}[X_a] \]",
    "both roots at once": r"\[ x = 1 \pm \sqrt{(2p-1)^2} = 1 \pm (2p - 1) \]",
    "a mean of a modulus": r"\[ m = \mathbb{E}|s^X s^Y| = \mathbb{E}|s^X| \mathbb{E}|s^Y| \]",
    "an integral by a distribution": r"\[ y = \int_0^\infty 1\{s \le a\} U(s) dF(s) = \int_0^a U(s) dF(s) \]",
    "a law from an example long past": r"Let $X \sim \mathrm{Bern}(1/2)$. "
    + "More is said. " * 13
    + r"\[ \mathbb{E}[X^2] = 0.2 \cdot 2^2 + 0.4 \]",
    "a letter that a picture redefines": r"\begin{tikzpicture} \def\alpha{20} \end{tikzpicture} "
    r"\[ \alpha = 1/137 \]",
    "a law of another family": r"Let $X \sim \mathrm{Exp}(1)$. Now $X$ is uniform on [0,1]. "
    r"\[ p = \Pr(X < 1/4) = \frac14 \]",
    "exercises as paragraphs": r"\paragraph{Exercise 1} \[ y = 2x \] \paragraph{Exercise 2} \[ y = 3x \]",
    "an operation of the author's": r"\[ y = a * b = ab + a + b = b * a \]",
    "words between rows": r"\begin{align} p &= \sin x \intertext{To first order in $x$,} p &= x \end{align}",
    "a second bound": r"We guess \[ T(n) \le c n^2 - d n. \] Then \[ T(n) \le c n^2 - 2 d n + n. \]",
    "orders of growth": r"\[ h = \frac{\Omega(n \ln n)}{\ln 3} = \Omega(n \ln n) \]",
    "an even number": r"\[ a = 1 \] If the count is even, $h = n/2 = \lceil n/2 \rceil$.",
    "a remainder in words": r"Let \[ i = k/2. \] Then \[ j \text{ mod } k = i \]",
    "two masses that are equal": r"\[ a = 1 \] For $m_a$ and $m_b$ it is $r = m_a m_b/(m_a + m_b) = m_a/2$.",
    "a mean from another point of view": r"\[ a = 1 \] Pupils see $E(X) = 60$. Deans see $E(X) = 5 \cdot 4$.",
    "another problem's law": r"\section{A} Let $X \sim \mathcal{N}(0,1)$. \section{B} Let $X \sim U(0,1)$. "
    r"\section{C} \[ v = 1 \] The variance is largest. \[ \mathbb{E}[(X - 1/2)^2] = 1/4 \]",
    "an integral over the whole line": r"\[ m = \int \Phi(x) e^{-x^2} dx = \int \Phi(-x) e^{-x^2} dx \]",
    "dots that count down": r"\[ t = 1 + \frac{4}{3} + \cdots + \frac{4}{1} = \frac{25}{3} \]",
    "an index that has an index": r"\[ L = \ln \prod_{n=1}^N \sum_{z_n} p(x_n, z_n) = "
    r"\sum_{n=1}^N \ln \sum_{z_n} p(x_n, z_n) + z_n - z_n \]",
    "independence given a cause": r"\[ q = p(x, z | y) = p(x | y) p(z | y) \]",
    "a conjugate": r"\[ a = 1 \] It acts by $g \cdot h = g h g^{-1}$.",
    "a chain that comes back to its mean": r"\[ \mathbb{E}[X] = p \] Now let $X \sim G(p)$. "
    r"\[ \mathbb{E}[X] = \frac1p = 1 + \frac{1-p}{p} = 1 + (1-p) \mathbb{E}[X] \]",
    "both signs of a slope in one chain": "We get \\[ f(y) = \\frac{y}{a} \\] If $a < 0$ the order turns.\n\n"
    r"The rule gives \[ f(y) = -\frac{y}{a} = \frac{y}{|a|} \]",
    "the size of a set": r"\[ c = \sum_{x \in X} f(x) + \sum_{x \in X} 1 = \sum_{x \in X} f(x) + |X| \]",
    "an algebra of events": r"To find $\Pr(B)$, use \[ B B' = 0 \implies B + B' = 1 \]",
    "a stale name between good rows": r"Here $r = x/m$. Next, let $r = x/(c m)$. That is all. It is. So. "
    r"Yes. \begin{exercise} Let $p(n) = r^n$. \[ p(n+1) = \frac{x}{m} p(n) = r p(n) \] \end{exercise}",
    "a prior called pi": r"\[ \pi(0.3) = 0.25 \qquad \pi(0.6) = 0.75 \]",
    "a density at a kink": r"\[ F(t) = \begin{cases} t/(1+t) & t \ge 0 \\ 0 & t < 0 \end{cases} \] "
    r"So \[ f(t) = F'(t) = \begin{cases} 1/(1+t)^2 & t \ge 0 \\ 0 & t < 0 \end{cases} \]",
    "a convolution": r"\[ a = 1 \] First write $x = x * \delta$.",
    "a page break": r"\begin{align} y &= 2(a + b) \displaybreak[3] \\ &= 2a + 2b \end{align}",
    "a count that is no count here": r"Let $i$ be an integer. \[ y = e^{ik} - e^{-ik} = 2i \sin k \]",
    "a conclusion": r"\[ a = 1 \] Then $u = u + v = v$, and so $u = v$.",
    "an end of a path": r"Let \[ a_k = 2 a_{k-1}. \] Next take a path. It has $a_k = 1$.",
    "a conditional value": r"\[ P(\text{heads} | \text{fair}) = \frac12 \] \[ P(\text{heads}) = 0.4 + 0.2 \]",
    "a bound within a proof": r"\[ a = 1 \] As $z \ge 2^k$ for all $k$, it follows that $z/2^k \ge 1$.",
    "a root of a polynomial": r"\[ a = 1 \] So $n r = s r + t$. Since $r^2 - s r - t = 0$, we are done.",
    "a constant of integration": r"\[ a = 1 \] The start gives $2 = 1 + c$.",
    "permutations": r"\[ s = (123)(123) = (132) \]",
    "the unit of a group": r"\[ x = g e g^{-1} = g g^{-1} \]",
    "bits": r"\[ a = 1 \] Bits obey $1 + 1 = 0$.",
    "a table in a table": r"\[ a = 1 \] \begin{tabular}{cc} x & \begin{tabular}{cc} 1 & 2 \end{tabular} "
    r"\end{tabular}",
    "a row that is named in words": r"\begin{align} \text{days left} &= 8 - 7 = 1 \\ "
    r"\text{full weeks} &= \frac{14}{7} = 2 \end{align}",
    "an item that opens with a sign": r"\begin{itemize} \item \[ p = 1 - 0.2 = 0.8 \] "
    r"\item \[ = 0.1 + 0.3 = 0.4 \] \end{itemize}",
    "a display that is named in the prose": r"\[ v = n(p - p^2) \] Its root \[ = \sqrt{n(p - p^2)} \]",
    "a left side in its own display": r"\[ q = 3 - 3 = 0 \] \[ \Pr(X = 1) \] \[ = \frac24 = \frac12 \]",
    "an equals sign between inequalities": r"\[ \Pr(A|B) > \Pr(A) \] "
    r"\[ = \frac{\Pr(AB)}{\Pr(B)} > \Pr(A) \] \[ = \Pr(AB) > \Pr(A)\Pr(B) \]",
    "equations parted by spaces": r"So \[ m = 4 \times 0.5 = 2 ~~~~ s = \sqrt{9} = 3 \]",
    "a table in a display": r"\[ \begin{array}{c|cc} f & Y = 0 & Y = 1 \\ X = 0 & 0 & 1 \end{array} \]",
    "an event in bare braces": r"So \[ \Pr{Y \le 1} = \frac12 + \frac14 \]",
    "a derivative by a function": r"\[ y = \frac{d}{dx} \ln^2 x = \frac{d \ln^2 x}{d \ln x} \frac{1}{x} \]",
    "a reason beside a row": r"\begin{align} p &= q + r \quad \because qr = 0 \\ &= 0.1 + 0.2 \end{align}",
    "a row of reasons": r"\begin{align} v &= a - m \\ &\because a = 3 \quad m^2 = 4 \\ &= 3 - 2 \end{align}",
    "a large value given anew": r"Let \[ N = 2^b. \] Now $N = 2^{64} \approx 1.8 \cdot 10^{19}$.",
    "another example in a solution": r"\begin{exercise} Change \[ t = 2 - 1 = 1 \] \end{exercise} "
    r"\begin{solution} \[ t = 2 - 3 = -1 \] \end{solution}",
    "events in words": r"\[ p = \Pr(\text{it is wet}) \cdot \frac23 = \frac12 \cdot \frac23 \]",
    "events that differ in a sign": r"Let $G = \mathbb{P}(\{X < x\}^c)$. "
    r"\[ y = 1 - G = 1 - \mathbb{P}(\{X < x\}^c) \] \[ \mathbb{P}(\{X > x\}^c) = 1 - G \]",
    "an algebra of sets": r"Since $B \subset S$, \[ A \cup B = B = BS. \]",
    "a power of a name that has labels": r"Rank $c^1$ first. Let $X$ be exponential with rate $c$. "
    r"Then \[ \mathbb{E}[X] = \frac{c}{c^2} \] and \[ k = 2 \]",
    "a coin": r"So \[ y = (C a + (1 - C) b)^2 = C^2 a^2 + (1 - C)^2 b^2 \]",
    "a variable that is its own square": r"Here $I^2 = I$, so \[ v = E[I^2] - E[I]^2 = E[I] - E[I]^2 \]",
    "a mean and a probability of one variable": r"Let \[ G(k) = \Pr(X > k). \] "
    r"\[ \mathbb{E}[X] = \sum_{k=0}^\infty G(k) \]",
    "uniform on a list": r"Let $U$ be uniform on $1, 2, 3, \dots, n$. As $E[U] = (n+1)/2$, "
    r"\[ \mathrm{Var}(U) = \frac{(n+1)(2n+1)}{6} - \frac{(n+1)^2}{4} \]",
    "a contradiction": r"That would give \[ 0 \le \frac{0.5}{0.2} \le 1. \]",
    "a system at one point": r"Let $S(t) = 1 - F(t)$. Then \[ S(t_m) = 1 - F(t_m) \quad \text{and} \quad "
    r"S(t_m) = F(t_m) \]",
    "the other sign of a slope": "We get \\[ f(y) = \\frac{y}{a} \\] If $a < 0$ the order turns.\n\n"
    r"The rule gives \[ f(y) = -\frac{y}{a} \]",
    "a name that each model has": r"Here $r = x/m$. One more. And more. More yet. Next, let $r = x/(c m)$. "
    r"That is all. It is. Indeed. So. \begin{exercise} \[ y = \frac{2x}{m} = 2r \] \end{exercise}",
    "probabilities that are supposed": r"Let \[ \Pr(B = k) = 2^{-k}. \] "
    r"Now, for an example, the size has $\Pr(B = 1) = \Pr(B = 2) = 1/2$.",
    "constraint": r"The design needs \[ \log_2(1+P) \ge 1. \]",
    "constraint at the end of a chain": r"Hence \[ p = 1 - e^{-x} \le \delta. \]",
    "numeric constraint in a chain": r"We want \[ R = \log_2(1+P) \ge 2. \]",
    "approximation": r"Then \[ \ln(1+x) \approx x. \]",
    "approximation typed as equality": r"For small $x$ we get \[ y = \ln(1+x) = x. \]",
    "approximation under a regime": r"Since $x \gg 1$, \[ y = \frac{x^2}{1+x} = x. \]",
    "rounded constant": r"So \[ c = \frac{1}{\ln 2} = 1.44. \]",
    "rounded coefficient": r"So \[ y = x\ln 2 = 0.693 x. \]",
    "decibels": r"The gain is \[ G = 10\log_{10} 2 = 3. \]",
    "a unit": r"The gain is \[ G = 2 \cdot 50 = 20 \text{ dB}. \]",
    "equation to solve": r"We solve \[ x e^x = 1 + x. \]",
    "equation to solve with no cue": r"It follows that \[ x^2 + 1 = 3x. \]",
    "rearranged equation": r"Equating them gives \[ x^2 = 2x + 3x^2. \] Thus \[ x + 1 = 3 + 3x. \]",
    "equation imposed in a chain": r"We require \[ p = e^{-x} = 1 - e^{-2x}. \]",
    "stationary point": r"Let $f(x) = x e^{-x}$. Then \[ f'(x) = (1-x)e^{-x} = 0. \]",
    "slope set to zero": r"Let $R = \ln(1+P) - P/2$. Then \[ \frac{dR}{dP} = 0. \]",
    "name set to a target": r"Let $p = 1-e^{-x}$. We require \[ p = \delta. \]",
    "name set to a number": r"Let $p = 1-e^{-x}$. The median has \[ p = \frac12. \]",
    "function at a special point": r"Let $f(x) = x^2$. Then \[ f(x_0) = 2x_0. \]",
    "fixed point": r"The iteration is \[ x = \frac{1}{1+x}. \]",
    "normalising constant": r"Then \[ \int_0^\infty c e^{-2x} dx = 1. \]",
    "two roots": r"We get \[ x = a + \sqrt{a} \quad\text{or}\quad x = a - \sqrt{a}. \]",
    "matrices": r"Then \[ \mathbf{A}\mathbf{B} = \mathbf{B}\mathbf{A} + \mathbf{A}. \]",
    "a written matrix": r"Then \[ A = \begin{bmatrix} 1 & 0 \\ 0 & 1 \end{bmatrix} = 2B. \]",
    "complex gains": r"With $u \sim \mathcal{CN}(0,1)$, \[ y = |u + 1|^2 = |u|^2 + 1. \]",
    "imaginary unit": r"Then \[ y = (1+j)(1-j)x = (2 + j - j)x. \]",
    "unknown relation": r"Hence \[ R = \ln\left(1+\frac{Pg}{\sigma^2}\right) = \ln(1+\rho g). \]",
    "unstated value": r"Hence \[ \gamma = \frac{Pg}{\sigma^2} = Pg. \]",
    "normalised noise": r"The noise $N_0$ is normalised. Let $s = P/N_0$. Then \[ y = 2s = 2P. \]",
    "symbols tied in the prose": r"The shares obey $a + b = 1$. Then \[ y = a^2 + ab + b = a + b. \]",
    "symbols tied in a display": r"The shares satisfy \[ a+b=1. \] Next \[ y = a^2 + ab + b = a + b. \]",
    "equal siblings": r"Both $g_a$ and $g_b$ are the same. Let $s = 2g_a$. Then \[ y = s/2 = g_b. \]",
    "unstated range": r"Then \[ y = \sqrt{(1-\rho)^2} = 1-\rho. \]",
    "unstated order": r"Then \[ y = |a-b| = a-b. \]",
    "unstated sign": r"Then \[ y = |x| = -x. \]",
    "unstated convergence of an integral": r"Then \[ \int_0^\infty e^{(s-a)x} dx = \frac{1}{a-s}. \]",
    "unstated integer": r"Then \[ y = x\cos(2\pi n) = x + n - n. \]",
    "unstated range of a bound": r"Then \[ y = p^2 \le p. \]",
    "far range of a bound": r"Then \[ y = 50\ln x + 200 \le x. \]",
    "another scheme": r"Here \[ R = \ln(1+x). \] For the relay link, \[ R = \frac12\ln(1+x). \]",
    "another hypothesis": r"Under $H_0$, \[ m = 2s. \] Under $H_1$, \[ m = 3s. \]",
    "labelled hypotheses": r"We test \begin{align} H_0 &: m = 2s \\ H_1 &: m = 3s \end{align}",
    "another section": r"\section{A} It is \[ p = x^2. \] \section{B} It is \[ p = x^3. \]",
    "another theorem": r"\begin{lemma} \[ p = x^2. \] \end{lemma} \begin{lemma} \[ p = x^3. \] \end{lemma}",
    "a name used again": r"Let \[ u = 2x. \] Now let \[ u = 3x. \]",
    "another proof": r"\begin{proof} \[ a = 2x \] \end{proof} \begin{proof} \[ a = 3x \] \end{proof}",
    "branches": r"So \begin{align} F(x) &= x^2, \quad 0<x<1, \\ F(x) &= 2x-1, \quad x \ge 1. \end{align}",
    "priors": r"We have \[ P(H_0) = 0.2, \qquad P(H_1) = 0.8. \]",
    "values": r"First \[ N = 100. \] Later \[ N = 200. \]",
    "own Q": r"With \[ Q(x) = x^2, \] we get \[ y = Q(2x) = 4x^2. \]",
    "own I_0": r"Then \[ y = I_0(2x) = 2 I_0(x). \]",
    "regularised gamma": r"Here $\gamma$ is the regularized gamma function: \[ y = \gamma(3,x) = "
    r"1 - e^{-x}(1+x+x^2/2). \]",
    "unknown function": r"Then \[ y = g(x+1) = g(x) + 1. \]",
    "unknown dependence": r"Then \[ \frac{\partial F}{\partial x} = 2x. \]",
    "density beyond its support": r"Let \[ f(x) = 2x, \quad 0<x<1. \] So \[ y = \int_0^2 f(x)dx = 1. \]",
    "integrand that may vary": r"Then \[ W = \int_0^T v\,dt = \frac12 vT. \]",
    "an update": r"Start from \[ A = 2B + 1. \] Then \[ A = 2A. \]",
    "a fit to Q": r"The Gaussian tail function is close to \[ Q(x) = \frac12 e^{-x^2/2}. \]",
    "an approximated name": r"So \[ p = 1-e^{-x} \approx x. \] Then \[ y = 2p = 2x. \]",
    "exponential equality": r"So \[ p = 3x^{-2} \doteq x^{-2}. \]",
    "plain matrices": r"Let $I$ be the identity matrix. \[ y = (I+A)^{-1} = I - A(I+A)^{-1} \]",
    "indexed terms": r"Then \[ y = \sum_{k=1}^{n} x_k = n x_k + 1. \]",
    "contradiction": r"Then \[ y = x^2 + 1 < 0, \] a contradiction.",
    "commented out": "% \\[ y = x + x = 3x \\]\n\\iffalse \\[ y = x + x = 3x \\] \\fi \\[ y = 2x \\]",
    "verbatim": r"\begin{verbatim} \[ y = x + x = 3x \] \end{verbatim} \[ y = 2x \]",
    "a row that goes on": r"\begin{multline} y = (x+1)^2 = (x+1) \\ (x+1) \end{multline}",
    "a restyled line break": r"\def\\{\vskip2pt} \begin{align} a &= 1 + 3 = 4 \\ b &= 4 + 5 = 9 \end{align}",
    "a conditional law": r"Let $Y|X \sim \mathrm{Bin}(X,q)$, $X \sim \mathrm{Bin}(n,p)$ and "
    r"$Y \sim \mathrm{Bin}(n,pq)$. Then \[ \Pr(Y=m|X=k) = \binom{k}{m} q^m (1-q)^{k-m} = c. \]",
    "values after a chain": r"Take \[ Z = X + Y = aX + bY \quad\text{with}\quad a = b = 1. \]",
    "one of several branches": r"So \[ F(x) = x, \text{ if } a \le x \le b, \] and \[ F(x) = 0, \text{ if } "
    r"x < a. \] Next \[ y = F(b) + 0 = 1 + 0, \text{ if } x > b. \]",
    "items of one name": r"\begin{itemize} \item Here $Y = e^{-X} = U(a,b)$. "
    r"\item Here $Y = 1 - e^{-X} = U(a,b)$. \end{itemize} \[ z = 1 \]",
    "integers in a bound": r"Then \[ k > D \Leftrightarrow k - 1 \ge D. \]",
    "a balance": r"Take $\lambda(n) = 0$ for $n \ge 3$. Then \[ \lambda p(0) = \mu p(2). \]",
    "a sum that is 1": r"Let \[ p(n) = (1-r)r^n, \quad n \ge 1. \] Then "
    r"\[ y = p(1) + \sum_{n=2}^\infty p(n) = 1 - p(0) = r. \]",
    "a period for a product": r"\begin{align} y &= 2x(x+1) = 2x \\ & . (x+1) \end{align}",
}

SLIPS = {
    "in a chain": r"Then \[ y = (a+b)^2 = a^2 + ab + b^2. \]",
    "an identity": r"Recall the identity \[ (a+b)^2 = a^2 + 3ab. \]",
    "an equation that nothing solves": r"We have \[ (a+b)^2 = a^2 + ab + b^2. \]",
    "an integral": r"We have \[ \int_0^\infty x e^{-ax}\,dx = \frac{1}{a}. \]",
    "a total probability": r"We have \[ \int_0^\infty \frac{2}{m} e^{-x/m}\,dx = 1. \]",
    "a limit": r"Clearly \[ \lim_{x\to 0} \frac{1-e^{-2x}}{x} = 1. \]",
    "a later equation": r"It is \[ p = \frac{x}{1+x}. \] Hence \[ p = 1 + \frac{1}{1+x}. \]",
    "a cited equation": r"\section{A} \begin{equation} p = 2x \label{p} \end{equation} \section{B} "
    r"By \eqref{p}, \[ p = x + 2x. \]",
    "a dropped symbol": r"Let $s = Pg/N$. Then \[ y = 2s = 2P/N. \]",
    "a wrong subscript": r"The gains are $g_a$ and $g_b$. Let $s = 2g_a$. Then \[ y = s/2 = g_b. \]",
    "a reversed bound": r"Then \[ y = \ln(1+x) \ge x + x^2. \]",
    "a bound on a stated range": r"For $0<p<2$, \[ y = p^2 \le p. \]",
    "a bound in a lemma": r"\begin{lemma} For all $x > 0$, \[ \ln(1+x) \le x - x^2/2. \] \end{lemma}",
    "a wrong constant": r"So \[ c = \frac{1}{\ln 2} = 1.64. \]",
    "a special case": r"Let $p = (1+x)^m$. For $m=2$, \[ p = 1 + x + x^2. \]",
    "a name defined after": r"Then \[ y = \frac{2a}{a+b} = 3r, \] where $r = a/(a+b)$.",
    "a name defined in the next display": r"Then \[ y = 2ab = 3r, \] where \[ r = ab. \]",
    "a name under a brace": r"\begin{align} y &= \underbrace{x^2}_{A} + x \\ &= 2A + x \end{align}",
    "a density by cases": r"Let \[ f(x) = \begin{cases} 2x, & 0<x<1 \\ 0, & \text{otherwise} \end{cases} \] "
    r"So \[ y = \int_0^1 x f(x) dx = \frac13. \]",
    "a prime": r"Let $f(x) = x e^{-x}$. Then \[ f'(x) = (1+x)e^{-x}. \]",
    "a case": r"Then \[ |x-1| = \begin{cases} x-1, & x>1 \\ x+1, & x \le 1 \end{cases} \]",
    "across an unread step": r"Then \[ y = x(x+1) = \sum_{i} z_i = x^2 + 2x. \]",
    "across displays": r"Then \[ y = x(x+1) \] \[ = x^2 + 2x. \]",
    "a shape": r"The map \[ x \mapsto e^{-x} \] is strictly increasing.",
    "a variance": r"Let $X \sim \mathcal{N}(m, s^2)$. Then \[ \mathbb{E}[X^2] = m^2 + 2s^2. \]",
    "a mean beside a rate": r"Here $g$ is exponential with mean $m$, and the rate is $R$. "
    r"So \[ \Pr(g > R) = e^{-Rm}. \]",
    "a pause on a slide": r"Then \[ y = (x+2)^2 \pause = x^2 + 2x + 4 \rule{0pt}{2ex} \hfil \]",
    "two signs in a row": r"Then \[ y = (5 - -1)^2 = 16 \]",
    "a function whose root was found": r"Let $h(t) = 8 - 2t^2$. Solving $h(t) = 0$ gives $t = 2$. "
    r"That is all. So it is. \[ d = h(3) - h(1) = h(3) + h(1) \]",
    "a density off its kink": r"\[ F(t) = \begin{cases} t/(1+t) & t \ge 0 \\ 0 & t < 0 \end{cases} \] "
    r"So \[ f(t) = F'(t) = \begin{cases} 2/(1+t)^2 & t \ge 0 \\ 0 & t < 0 \end{cases} \]",
    "every base of log": r"Then \[ y = \log(x^2) = 3\log x. \]",
}


@pytest.mark.parametrize("text", INNOCENT.values(), ids=INNOCENT)
def test_no_false_alarm(check_text, text):
    found = check_text(text)
    assert [result for result in found.results if result.verdict not in ("proved", "tested")] == []
    assert found.skipped and not any("a bug in" in item.reason for item in found.skipped)


@pytest.mark.parametrize("text", SLIPS.values(), ids=SLIPS)
def test_a_slip_is_refuted(check_text, text):
    found = check_text(text)
    assert [result.verdict for result in found.results].count("refuted") == 1, found.skipped


@pytest.mark.parametrize(
    ("step", "refuted"),
    [
        (r"\int_a^\infty \frac{e^{-2x}}{x}\,dx = E_1(a)", 1),
        (r"\int_a^\infty \frac{e^{-x}}{x^3}\,dx = e^{a} E_1(a)", 0),
    ],
)
def test_an_unnamed_function_refutes_only_if_one_edit_bears_it_out(check_text, step, refuted):
    found = check_text(rf"We have \[ {step}. \]")
    assert sum(result.verdict == "refuted" for result in found.results) == refuted


@pytest.mark.parametrize(("between", "refuted"), [(1, 1), (2, 0)])
def test_a_problem_forgets_all_but_those_just_before_it(check_text, between, refuted):
    first = r"\item Let $X \sim \mathcal{U}(0,a)$. \[ b = 1 \] \[ c = 2 \] \[ d = 3 \] "
    other = r"\item Now \[ b = 4 \] \[ c = 5 \] \[ d = 6 \] "
    last = r"\item We get \[ m = \mathbb{E}[X] = \frac{a}{3}. \]"
    found = check_text(rf"\begin{{enumerate}} {first} {other * between} {last} \end{{enumerate}}")
    assert [result.verdict for result in found.results].count("refuted") == refuted


def test_a_formula_from_another_item_refutes_only_with_an_edit(check_text):
    text = r"\begin{itemize} \item Let $p(x) = e^{-x}$. \item So \[ y = 1 + p(x) = %s. \] \end{itemize}"
    assert check_text(text % r"1 + \frac{1}{x^2+5}").results == []
    assert [result.verdict for result in check_text(text % "1 - e^{-x}").results] == ["refuted"]


@pytest.mark.parametrize(
    ("step", "name"),
    [
        (r"L_2(x) + x = 1 - x + x^2", "Laguerre polynomial"),
        (r"U(1, 2, x) + 1 = \frac{2 + x}{x}", "Tricomi function"),
        (r"2 W_{0,1/2}(x) = 2 e^{-x}", "Whittaker function"),
        (r"2 I_{1/2}(a, 1) = 2^{2 - a}", "regularised incomplete beta function"),
    ],
)
def test_a_common_letter_is_a_special_function_only_where_the_text_names_it(check_text, step, name):
    for words, refuted in ((f"With the {name}", 1), ("With the loss", 0)):
        found = check_text(rf"{words}, for $x > 0$ and $a > 0$ we have \[ {step}. \]")
        assert [result.verdict for result in found.results].count("refuted") == refuted, found.skipped


@pytest.mark.parametrize("earlier", ["We solve $2x = 0$.", "We solve $x + y = 1$ and $y - x = 1$."])
@pytest.mark.parametrize("between", [r"\section{Next}", "More is said. " * 15])
def test_an_equation_of_another_example_proves_no_wrong_step(check_text, earlier, between):
    found = check_text(rf"{earlier} {between} We get \[ f(x) = e^{{-(x)^2/2}} = e^{{-x^2}}. \]")
    assert [result.verdict for result in found.results] == ["refuted"]


def test_the_solution_of_an_equation_may_stand_far_from_it(check_text):
    found = check_text(r"We solve \[ x^3 + x = 10. \] " + "More is said. " * 15 + r"Thus \[ x = 2. \]")
    assert [result.verdict for result in found.results] == ["proved"]


@pytest.mark.parametrize(
    ("step", "verdicts"),
    [
        (r"\frac{1}{4} = 0.3", ["proved"]),
        (r"\frac{2}{3} = 0.6", ["proved"]),
        (r"\frac{1}{3} = 0.2", []),
        (r"0.25 \cdot 0.4 = 0.2", ["refuted"]),
        (r"\frac{1}{10} = 0.3", ["refuted"]),
        (r"\frac{3}{10} = 0.1", ["refuted"]),
    ],
)
def test_one_printed_figure_may_be_rounded_or_cut_and_no_more(check_text, step, verdicts):
    assert [result.verdict for result in check_text(rf"We get \[ p = {step}. \]").results] == verdicts


@pytest.mark.parametrize(("after", "verdicts"), [("percent", []), ("and go on", ["refuted"])])
def test_a_conjunction_is_no_unit(check_text, after, verdicts):
    found = check_text(rf"We get $p = \frac{{6}}{{250}} \approx 2.4$ {after}.")
    assert [result.verdict for result in found.results] == verdicts
