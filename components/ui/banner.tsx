import { CircleAlert, CircleCheck, Info, TriangleAlert } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { cn } from "./cn";

const TONES = {
  info: { Icon: Info, classes: "border-info/25 bg-info-soft text-info" },
  success: { Icon: CircleCheck, classes: "border-success/25 bg-success-soft text-success" },
  warning: { Icon: TriangleAlert, classes: "border-warning/25 bg-warning-soft text-warning" },
  danger: { Icon: CircleAlert, classes: "border-danger/25 bg-danger-soft text-danger" },
};

interface BannerProps extends Omit<ComponentProps<"div">, "title"> {
  tone?: keyof typeof TONES;
  title?: ReactNode;
  icon?: ReactNode;
  action?: ReactNode;
}

export function Banner({
  tone = "info",
  title,
  icon,
  action,
  className,
  children,
  ...props
}: BannerProps): ReactNode {
  const { Icon, classes } = TONES[tone];
  return (
    <div
      className={cn(
        "flex flex-wrap items-center gap-x-4 gap-y-2 rounded-lg border px-3 py-2.5",
        classes,
        className,
      )}
      {...props}
    >
      <div className="flex min-w-0 grow basis-56 gap-2.5">
        <span aria-hidden className="mt-0.5 shrink-0 [&>svg]:size-4">
          {icon ?? <Icon />}
        </span>
        <div className="min-w-0 grow wrap-anywhere text-fg">
          {title && <p className="font-semibold">{title}</p>}
          {children}
        </div>
      </div>
      {action && <div className="flex flex-wrap items-center gap-2">{action}</div>}
    </div>
  );
}
