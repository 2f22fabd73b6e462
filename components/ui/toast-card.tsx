"use client";

import { ChevronDown, CircleAlert, CircleCheck, Info, TriangleAlert, X } from "lucide-react";
import { isValidElement, useCallback, useEffect, useEffectEvent, useState, type ReactNode } from "react";
import { toast, type Action, type ToastT } from "sonner";
import { Button, IconButton } from "./button";
import { cn } from "./cn";
import { Spinner } from "./spinner";

const SHOWN_MS = 5_000;
const ERROR_SHOWN_MS = 12_000;
/** Two lines, which is what the top bar has room for. */
const FOLDED_HEIGHT = 32;

const draw = (part: ToastT["title"]): ReactNode => (typeof part === "function" ? part() : part);

function ToastIcon({ type }: Pick<ToastT, "type">): ReactNode {
  if (type === "loading") return <Spinner />;
  if (type === "warning") return <TriangleAlert aria-hidden className="text-warning" />;
  if (type === "error") return <CircleAlert aria-hidden className="text-danger" />;
  if (type === "success") return <CircleCheck aria-hidden className="text-success" />;
  return <Info aria-hidden className="text-muted" />;
}

function ToastAction({ id, action }: Pick<ToastT, "id" | "action">): ReactNode {
  if (!action || isValidElement(action)) return action;
  const { label, onClick } = action as Action;
  return (
    <Button
      size="sm"
      onClick={(event) => {
        onClick(event);
        toast.dismiss(id);
      }}
    >
      {label}
    </Button>
  );
}

interface ToastCardProps {
  shown: ToastT;
  /** Errors that `shown` has replaced before their time was up. They are counted, and unfold with it. */
  errors: readonly ToastT[];
}

/** One toast. What does not fit in two lines unfolds on request. */
export function ToastCard({ shown, errors }: ToastCardProps): ReactNode {
  const { id, type, title, description, action } = shown;
  const [clipped, setClipped] = useState(false);
  const [unfolded, setUnfolded] = useState(false);
  const [pointedAt, setPointedAt] = useState(false);
  const [focused, setFocused] = useState(false);
  const held = unfolded || pointedAt || focused || type === "loading";
  const duration = shown.duration ?? (type === "error" ? ERROR_SHOWN_MS : SHOWN_MS);

  const dismiss = (): void => [shown, ...errors].forEach((one) => toast.dismiss(one.id));
  const expire = useEffectEvent(dismiss);
  useEffect(() => {
    if (held || duration === Infinity) return;
    const timer = setTimeout(expire, duration);
    return () => clearTimeout(timer);
  }, [held, duration]);
  const watchSize = useCallback((text: HTMLDivElement) => {
    const observer = new ResizeObserver(() =>
      setClipped(
        text.offsetHeight > FOLDED_HEIGHT ||
          [...text.children].some((line) => line.scrollWidth > line.clientWidth),
      ),
    );
    observer.observe(text);
    return () => observer.disconnect();
  }, []);

  return (
    <li
      data-sonner-toast
      tabIndex={-1}
      onPointerEnter={() => setPointedAt(true)}
      onPointerLeave={() => setPointedAt(false)}
      onFocus={() => setFocused(true)}
      onBlur={() => setFocused(false)}
      // The second half of a double click must not reach the toast that the first half caused.
      onClickCapture={(event) => event.detail > 1 && event.stopPropagation()}
      // Sonner's own styles hide a toast until its own toaster has moved it in.
      className={cn(
        "pointer-events-auto absolute inset-x-0 top-0 flex transform-none! items-start gap-1 rounded-lg border border-line-strong bg-raised py-[3px] pr-1 pl-2.5 text-xs opacity-100! sm:[&>:is(a,button)]:mt-0.5",
        type === "error" && "border-danger/40 bg-danger-soft",
        unfolded ? "shadow-overlay" : "shadow-xs",
      )}
    >
      <span className="mr-1 flex h-8 items-center *:size-4">
        <ToastIcon type={type} />
      </span>
      <div
        className={cn(
          "flex min-h-8 min-w-0 grow",
          unfolded ? "max-h-[60dvh] overflow-y-auto py-2" : "max-h-8 overflow-clip",
        )}
      >
        <div ref={watchSize} className="my-auto min-w-0 grow wrap-anywhere">
          <p className={cn("font-medium", Boolean(description) && !unfolded && "truncate")}>{draw(title)}</p>
          <div className="text-muted">{draw(description)}</div>
          {unfolded &&
            errors.map((error) => (
              <p key={error.id} className="mt-2 text-danger">
                {draw(error.title)}
              </p>
            ))}
        </div>
      </div>
      {(clipped || unfolded || errors.length > 0) && (
        <Button
          size="sm"
          variant="ghost"
          aria-label="Whole message"
          aria-expanded={unfolded}
          onClick={() => setUnfolded(!unfolded)}
        >
          {errors.length > 0 && <span className="text-danger">+{errors.length} failed</span>}
          <ChevronDown className={cn(unfolded && "rotate-180")} />
        </Button>
      )}
      <ToastAction id={id} action={action} />
      <IconButton size="sm" label="Close toast" onClick={dismiss}>
        <X />
      </IconButton>
    </li>
  );
}
