"""Local functions for standalone MATLAB. They need no toolbox, and run in GNU Octave too.

Those that share a name with one in `helpers` take the same steps.
"""

import re

_TEXT = """
function value = choose(condition, yes, no)
    shape = zeros(size(condition + yes + no));
    [condition, yes, value] = deal(condition | shape, yes + shape, no + shape);
    value(condition) = yes(condition);
end

function value = log_q(x)
% The logarithm of the Gaussian tail.
    z = abs(x)/sqrt(2);
    value = choose(x > 0, log(erfcx(z)/2) - x.^2/2, log1p(-erfc(z)/2));
end

function x = erfc_inverse(y)
% erfcinv, polished by Newton's method: not every release gets the far tail right.
    tail = min(y, 2 - y);
    x = erfcinv(max(tail, realmin));
    for step = 1:3
        x = x + (log(erfcx(x)) - x.^2 - log(tail)).*erfcx(x)*sqrt(pi)/2;
    end
    x = choose(abs(1 - y) < 0.5, erfinv(1 - y), sign(1 - y).*choose(tail == 0, Inf, x));
end

function x = erf_inverse(y)
    x = choose(abs(y) < 0.5, erfinv(y), sign(y).*erfc_inverse(1 - abs(y)));
end

function value = poly_gamma(n, x)
% The nth derivative of the digamma function, by recurrence and DLMF 5.11.2 and 5.15.8.
    value = zeros(size(n + x));
    x = x + value;
    x(x < -1e4) = NaN;
    while any(x(:) < 15 + max(n(:)))
        low = x < 15 + max(n(:));
        value = value + choose(low, gamma(n + 1)./x.^(n + 1), 0);
        x = x + low;
    end
    bernoulli = [1/6, -1/30, 1/42, -1/30, 5/66, -691/2730, 7/6, -3617/510, 43867/798, -174611/330];
    value = value + choose(n == 0, -log(x), gamma(n)./x.^n) + gamma(n + 1)./(2*x.^(n + 1));
    for k = 1:10
        value = value + bernoulli(k)*gamma(2*k + n)./(gamma(2*k + 1)*x.^(2*k + n));
    end
    value = value.*(-1).^(n + 1);
end

function w = lambert_w(x, branch)
% A real branch (0 or -1) of the Lambert W function, by Halley's method.
    x(x < -exp(-1) - eps) = NaN;
    p = (2*branch + 1)*sqrt(max(2*(exp(1)*x + 1), 0));
    if branch == 0
        w = log1p(abs(x)).*sign(x);
        w = w.*(1 - log1p(abs(w))./(2 + abs(w)));
    else
        w = log(abs(x)) - log(abs(log(abs(x))));
    end
    w = choose(x < -0.25, -1 + p - p.^2/3 + 11*p.^3/72, w);
    for step = 1:8
        gap = w - choose(w < -2, -exp(log(abs(x)) - w), x.*exp(-w));
        w = choose(abs(p) < 1e-4, w, w - gap./(w + 1 - (w + 2).*gap./(2*w + 2)));
    end
    w = choose(x == Inf, Inf, w);
end

function value = expint_scaled(n, x)
% exp(x) E_n(x) for any real order.
    value = NaN(size(n + x));
    [n, x] = deal(n + zeros(size(value)), x + zeros(size(value)));
    far = x >= 1 + max(-2*n, 0);
    if any(far(:))  % a continued fraction, DLMF 8.19.17
        [order, z, tail] = deal(n(far), x(far), 0);
        for k = floor(12 + 110/sqrt(min(z))):-1:1
            tail = k*(order + k - 1)./(z + order + 2*k - tail);
        end
        value(far) = 1./(z + order - tail);
    end
    near = ~far & x >= 0 & n < 1000;
    if any(near(:))  % start from an order of at most 1 and climb, DLMF 8.19.12
        steps = max(ceil(n(near) - 1), 0);
        [order, z] = deal(n(near) - steps, x(near));
        below = z.^(order - 1).*gamma(1 - order).*gamma_tail(1 - order + (order == 1), z, 'upper');
        climbed = exp(z).*choose(order == 1, expint(z), below);
        for k = 0:max(steps) - 1
            climbed = choose(k < steps, (1 - choose(z == 0, 0, z.*climbed))./(order + k), climbed);
        end
        value(near) = climbed;
    end
end

function value = gamma_tail(s, x, side)
% The regularised incomplete gamma function, lower or upper. The smaller tail is always computed directly.
    shape = zeros(size(s + x));
    [s, x] = deal(s + shape, x + shape);
    % x^s exp(-x)/gamma(s), with the large parts of its logarithm cancelled beforehand.
    gap = (x - s)./s;
    loss = gap - choose(gap > -0.5, log1p(max(gap, -1)), log(x./s));
    ratio = gap./(2 + gap);
    loss = choose(abs(gap) < 0.5, ratio.*(gap - 2*ratio.^2.*polyval(1./(35:-2:3), ratio.^2)), loss);
    stirling = polyval([1/156, -691/360360, 1/1188, -1/1680, 1/1260, -1/360, 1/12], 1./s.^2)./s;
    front = choose(s > 12, sqrt(s/(2*pi)).*exp(-s.*loss - stirling), exp(s.*log(x) - x)./gamma(s));
    below = x < max(s, 0.5);
    tail = NaN(size(shape));
    depth = ceil(10*sqrt(min(max(s(:).*(front(:) > 0)), 1e10))) + 250;
    if any(below(:))  % a series, DLMF 8.7.1
        [order, z, total] = deal(s(below), x(below), 1);
        for k = depth:-1:1
            total = 1 + total.*z./(order + k);
        end
        tail(below) = total./order;
    end
    if ~all(below(:))  % a continued fraction, DLMF 8.9.2
        [order, z, total] = deal(s(~below), x(~below), 0);
        for k = depth:-1:1
            total = k*(k - order)./(z - order + 1 + 2*k - total);
        end
        tail(~below) = 1./(z - order + 1 - total);
    end
    tail = choose(front == 0 | x == Inf, 0, choose(s > 1e10, NaN, front.*tail));
    value = choose(below == strcmp(side, 'lower'), tail, 1 - tail);
end

function value = marcum(m, a, b, side)
% The Marcum Q-function (upper), or one minus it (lower), as a Poisson mixture of gamma tails.
    value = zeros(size(m + a + b));
    [m, centre, level] = deal(m + value, a.^2/2 + value, b.^2/2 + value);
    for i = 1:numel(value)
        ends = sort([centre(i), sqrt(centre(i)*level(i))]);
        peak = ends(1 + strcmp(side, 'upper'));
        value(i) = NaN;
        if sqrt(2)*abs(sqrt(centre(i)) - sqrt(level(i))) > 40 + 3*sqrt(m(i))
            value(i) = (centre(i) > level(i)) == strcmp(side, 'upper');  % the smaller tail underflows
        elseif peak < 1e6 && ~isnan(m(i) + level(i))
            reach = ceil(10*sqrt(peak) + 25);
            k = max(floor(peak - reach - m(i)), 0):peak + reach;
            weights = exp(choose(k == 0, 0, k*log(centre(i))) - centre(i) - gammaln(k + 1));
            value(i) = min(sum(weights.*gamma_tail(m(i) + k, level(i), side)), 1);
        end
    end
end

function value = hyper_series(top, bottom, z)
% A hypergeometric series, or NaN where it cancels or converges too slowly.
    if numel(top) == 2 && numel(bottom) == 1 && any(z(:) < 0)  % Pfaff, DLMF 15.8.1
        moved = hyper_series({top{1}, bottom{1} - top{2}}, bottom, min(z, 0)./(min(z, 0) - 1));
        value = choose(z < 0, (1 - z).^(-top{1}).*moved, hyper_series(top, bottom, choose(z < 0, 0, z)));
        return
    elseif numel(top) == 1 && numel(bottom) == 1 && any(z(:) < 0)  % Kummer, DLMF 13.2.39
        first = choose(z < 0, bottom{1} - top{1}, top{1});
        value = exp(min(z, 0)).*hyper_series({first}, bottom, abs(z));
        return
    end
    [term, value, bulk] = deal(1);
    for k = 0:19999
        ratio = z/(k + 1);
        for a = top
            ratio = ratio.*(a{1} + k);
        end
        for b = bottom
            ratio = ratio./(b{1} + k);
        end
        term = term.*ratio;
        [value, bulk] = deal(value + term, bulk + abs(term));
        going = abs(term) > 1e-18*bulk;
        if ~any(going(:))
            break
        end
    end
    value(going | bulk > 1e6*abs(value)) = NaN;
end

function [t, x, weights, terms] = trapezoids(f, a, b, low, high, steps)
    t = linspace(low, high, steps + 1);
    u = sinh(t);
    if isinf(a) && isinf(b)
        [x, slope] = deal(sinh(u), cosh(u));
    elseif isinf(a) || isinf(b)
        [x, slope] = deal(choose(isinf(b), a + exp(u), b - exp(u)), exp(u));
    else
        gap = (b - a)./(1 + exp(abs(u)));
        [x, slope] = deal(choose(u < 0, a + gap, b - gap), gap./(1 + exp(-abs(u))));
    end
    weights = slope.*cosh(t)*(high - low)/steps;
    terms = weights.*f(x);
end

function [x, weights] = integral_rule(f, a, b)
% Nodes and weights for the integral of f from a to b. The weights are NaN if they do not settle.
% A double-exponential map sees every scale. The range then narrows to where f matters.
    if a == b
        [x, weights] = deal(zeros(1, 0));
        return
    elseif a > b
        [x, weights] = integral_rule(f, b, a);
        weights = -weights;
        return
    end
    [low, high] = deal(-6, 6);
    for attempt = 1:12
        [t, ~, ~, terms] = trapezoids(f, a, b, low, high, 512);
        sizes = choose(isfinite(terms), abs(terms), 0);
        large = find(sizes > 1e-19*max(sizes));
        if isempty(large)
            break
        end
        [low, high] = deal(t(max(large(1) - 1, 1)), t(min(large(end) + 1, 513)));
        if large(end) - large(1) > 64
            for steps = [256, 1024, 4096, 16384]
                [~, x, weights, terms] = trapezoids(f, a, b, low, high, steps);
                [change, bulk] = deal(abs(sum(terms) - 2*sum(terms(1:2:end))), sum(abs(terms)));
                if change < 1e-13*bulk && abs(terms(1)) + abs(terms(end)) < 1e-17*bulk
                    return
                end
            end
            break
        end
    end
    [x, weights] = deal(NaN);
end

function [k, weights] = sum_rule(f, a, b)
% The indices that matter to the sum of f from a to b, and weights of 1, or NaN if there are too many.
    k = NaN;
    if a == -Inf
        k = [-sum_rule(@(k) f(-k), -min(b, 0), Inf), sum_rule(f, 1, b)];
    elseif a == floor(a) && b == floor(b) && b - a < 1e6
        k = a:b;
    elseif a == floor(a) && b == floor(b)
        for count = 4.^(3:9)
            sizes = abs(f(a + (0:count - 1)).*ones(1, count));
            if sum(sizes(count/2 + 1:end)) < 1e-19*sum(sizes) && sum(sizes) < Inf
                k = a + (0:count/2 - 1);
                break
            end
        end
    end
    weights = 1 + 0*k;
end

function value = accumulate(rule, f, varargin)
% The sum or integral of f(x, others) over x from a to b, at each point. The inputs are a, b and the others.
    value = each_point(@(g, a, b) weighted_sum(rule, g, a, b), f, varargin);
end

function value = weighted_sum(rule, f, a, b)
    [x, weights] = rule(f, a, b);
    value = sum(weights.*f(x));
end

function value = multiply(f, varargin)
% The product of f(k, others) over k from a to b, at each point. The inputs are a, b and the others.
    value = each_point(@(g, a, b) prod(g(a:b).*ones(size(a:b))), f, varargin);
    value = choose(varargin{1} == floor(varargin{1}) & varargin{2} == floor(varargin{2}), value, NaN);
end

function value = each_point(combine, f, inputs)
    value = 0;
    for i = 1:numel(inputs)
        value = zeros(size(value + inputs{i}));
    end
    inputs = cellfun(@(x) x + value, inputs, 'UniformOutput', false);
    for i = 1:numel(value)
        here = cellfun(@(x) x(i), inputs, 'UniformOutput', false);
        value(i) = combine(@(x) f(x, here{3:end}), here{1}, here{2});
    end
end
"""

SOURCES = {name: text for text, name in re.findall(r"^(function .*? = (\w+)\(.*?^end)$", _TEXT, re.M | re.S)}
# A file's own function would hide any of these from its helpers.
CALLED = frozenset(re.findall(r"(\w+)\(", _TEXT)) - {"f", "g"}
