% Cuts off a matrix from Octave, through the MEX function in copocert_cuts.c.
%
%     mkoctfile --mex copocert_cuts.c $(pkg-config --cflags --libs copocert)
%     octave-cli separate.m

% Positive definite and nonnegative, yet not completely positive.
X = toeplitz([5 3 0 0 3]);

[V, violations, statement] = copocert_cuts(X, 'octave.cert');
for k = 1:numel(violations)
    fprintf('a cut with violation %g:\n', violations(k));
    fprintf([repmat('  %.17g', 1, size(X, 1)) '\n'], V(:, :, k));
end
fprintf('verified: %s\n', statement);

try
    copocert_cuts([1 2; 3 4], 'never.cert');
catch failure
    fprintf('refused: %s\n', failure.message);
end
